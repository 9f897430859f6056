import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import type { ChannelKind } from '../channels/channel-kinds.js';
import { loadMessagingSettings } from '../settings/messaging-settings.dto.js';
import { findFirstDevices, reachableDevices, type TargetDevice } from './audience.store.js';

/** The channels that are on, in the order in which they are tried: that of `wanted`, or else the site's. Paused ones come last. */
export async function usableChannels(
  db: Tx,
  site: SiteRef,
  wanted: readonly ChannelKind[] = [],
): Promise<ChannelKind[]> {
  const rows = await db.channel.findMany({
    where: { ...siteKey(site), enabled: true },
    select: { kind: true, pausedReason: true },
  });
  const order =
    wanted.length > 0 || rows.length === 0
      ? [...new Set(wanted)]
      : (await loadMessagingSettings(db, site)).channelOrder;
  const among = (isPaused: boolean) =>
    order.filter((kind) => rows.some((row) => row.kind === kind && !!row.pausedReason === isPaused));
  return [...among(false), ...among(true)];
}

/** The device that a message for one person is tried on next. */
export async function findNextDevice(
  db: Tx,
  site: SiteRef,
  personId: string,
  wanted: readonly ChannelKind[],
  exceptIds: string[] = [],
): Promise<TargetDevice | undefined> {
  const kinds = await usableChannels(db, site, wanted);
  if (kinds.length === 0) return undefined;
  const [device] = await findFirstDevices(
    db,
    await reachableDevices(db, site, { personIds: [personId] }, kinds),
    kinds,
    exceptIds,
  );
  return device;
}
