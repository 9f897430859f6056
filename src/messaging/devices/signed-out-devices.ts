import { Injectable } from '@nestjs/common';
import { NIL } from 'uuid';
import type { Prisma, Tx } from '../../platform/database/database.js';
import { BrowserSignedIn, BrowserSignedOut, SessionsRevoked } from '../../people/identity/session-events.js';
import { SiteRef } from '../../platform/access/scope.js';
import { inBatches } from '../../platform/batches.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { lockMessaging } from '../messaging-transaction.js';
import { DeviceWriter } from './device-writer.js';

/** The channels whose devices are a browser or an app, which another person may use next. */
const PUSH_KINDS = ['web-push', 'fcm', 'apns'];

/** Ends the pushes to a browser or an app once its person is no longer signed in there. */
@Injectable()
export class SignedOutDevices {
  constructor(
    private readonly devices: DeviceWriter,
    events: EventBus,
  ) {
    events.on(BrowserSignedIn, (tx, event) => this.handOver(tx, event));
    events.on(BrowserSignedOut, (tx, event) => this.signOut(tx, event));
    events.on(SessionsRevoked, async (tx, { site, sessions }) => {
      const hashes = new Set<string | null>(sessions.map(({ tokenHash }) => tokenHash));
      for (const batch of inBatches(sessions, { count: 1_000 })) {
        const found = await find(tx, site, { personId: { in: batch.map(({ personId }) => personId) } });
        await this.end(
          tx,
          site,
          found.filter(({ tokenHash }) => hashes.has(tokenHash)),
        );
      }
    });
  }

  private async handOver(tx: Tx, { site, personId, browser }: BrowserSignedIn): Promise<void> {
    const { visitorKey, tokenHash } = browser;
    if (!visitorKey) return;
    await this.end(
      tx,
      site,
      await find(tx, site, { ...signedInAt(visitorKey), personId: { not: personId } }),
    );
    await tx.device.updateMany({ where: { personId, visitorKey }, data: { tokenHash } });
  }

  private async signOut(tx: Tx, { site, personId, browser }: BrowserSignedOut): Promise<void> {
    const { visitorKey, tokenHash } = browser;
    const own = personId ? await find(tx, site, { personId }) : [];
    const here = [
      ...(visitorKey ? await find(tx, site, signedInAt(visitorKey)) : []),
      ...own.filter((device) => device.tokenHash === tokenHash),
    ];
    // A device that came without a visitor id may be this browser, unless its session is still open elsewhere.
    const sessions = await tx.personSession.findMany({
      where: { personId: personId ?? NIL },
      select: { tokenHash: true },
    });
    const isUnplaced = (device: (typeof own)[number]) =>
      !(device.visitorKey && visitorKey) &&
      !sessions.some((session) => session.tokenHash === device.tokenHash);
    await this.end(tx, site, here.length > 0 ? here : own.filter(isUnplaced));
  }

  private async end(tx: Tx, site: SiteRef, devices: Array<{ id: string }>): Promise<void> {
    if (devices.length === 0) return;
    await lockMessaging(tx, site);
    await this.devices.end(
      tx,
      site,
      devices.map(({ id }) => id),
      'signed_out',
    );
  }
}

/** The devices of a browser, apart from those that its anonymous visitor has. */
const signedInAt = (visitorKey: string) => ({ visitorKey, person: { visitorKey: { not: visitorKey } } });

const find = (tx: Tx, site: SiteRef, where: Prisma.DeviceWhereInput) =>
  tx.device.findMany({
    where: { ...where, ...siteKey(site), channel: { in: PUSH_KINDS }, endedAt: null },
    select: { id: true, visitorKey: true, tokenHash: true },
  });
