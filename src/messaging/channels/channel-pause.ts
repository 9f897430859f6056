import type { Row, Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import type { EventBus } from '../../platform/events/event-bus.js';
import { ChannelPaused } from '../messaging-events.js';
import { CHANNEL_NAMES, type ChannelKind } from './channel-kinds.js';

/** Pauses a channel and alerts the team, once. It does nothing if new credentials have been saved since `channel` was read. */
export async function pauseChannel(
  tx: Tx,
  events: EventBus,
  channel: Row.Channel,
  reason: string,
): Promise<void> {
  const { id, version, kind } = channel;
  const { count } = await tx.channel.updateMany({
    where: { id, version, pausedReason: null },
    data: { pausedReason: reason, sendAt: null, pollAt: null },
  });
  if (count > 0)
    await events.publish(tx, new ChannelPaused(siteKey(channel), CHANNEL_NAMES[kind as ChannelKind], reason));
}

/** Makes a channel wait until then, unless it already waits longer. The reason is shown until a send succeeds. */
export async function blockChannel(tx: Tx, { id }: Row.Channel, until: Date, reason?: string): Promise<void> {
  await tx.channel.updateMany({
    where: { id, OR: [{ blockedUntil: null }, { blockedUntil: { lt: until } }] },
    data: { blockedUntil: until, sendError: reason },
  });
}

/** After a success. If the channel has been made to wait again since, the new reason stays. */
export async function clearSendError(tx: Tx, { id }: Row.Channel, now: Date): Promise<void> {
  await tx.channel.updateMany({
    where: { id, OR: [{ blockedUntil: null }, { blockedUntil: { lte: now } }] },
    data: { sendError: null },
  });
}

export const RESUMED = { pausedReason: null, blockedUntil: null, refusedDeviceIds: [] };
