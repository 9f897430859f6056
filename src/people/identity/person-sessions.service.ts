import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, Clock, DAY, HOUR } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { sha256 } from '../../platform/hash.js';
import { newToken } from '../../platform/ids.js';
import { type Person, WITHOUT_SEARCH_COLUMNS } from '../person.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { lockPeopleShared } from '../people.store.js';
import { BrowserSignedIn, Browser, BrowserSignedOut, SessionsRevoked } from './session-events.js';

export const SESSION_MARK = 'cps_';

/** A site can sign its user in again unnoticed, and must be able to end their access soon. */
const LIFETIMES = { email: 30 * DAY, bot: 30 * DAY, token: 12 * HOUR };

export interface PersonSession {
  token: string;
  /** In milliseconds. */
  lifetime: number;
}

@Injectable()
export class PersonSessionsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    cleanup: CleanupService,
  ) {
    cleanup.register("people's sessions", async (now) => {
      return (await db.personSession.deleteMany({ where: { expiresAt: { lt: now } } })).count;
    });
  }

  async start(
    tx: Tx,
    person: Person,
    method: keyof typeof LIFETIMES,
    visitorKey: string | null,
  ): Promise<PersonSession> {
    const { teamId, id } = person;
    const token = SESSION_MARK + newToken();
    const expiresAt = addMs(this.clock.now(), LIFETIMES[method]);
    await tx.personSession.create({
      data: { tokenHash: sha256(token), teamId, personId: id, method, expiresAt },
    });
    await this.events.publish(tx, new BrowserSignedIn(person, id, { visitorKey, tokenHash: sha256(token) }));
    return { token, lifetime: LIFETIMES[method] };
  }

  async findPerson(site: SiteRef, token: string): Promise<Person | null> {
    const session = await this.db.personSession.findFirst({
      where: { tokenHash: sha256(token), expiresAt: { gt: this.clock.now() } },
      select: { person: { omit: WITHOUT_SEARCH_COLUMNS } },
    });
    return session?.person.siteId === site.siteId ? session.person : null;
  }

  /** A site's own token stays valid until it expires, but its browser is signed out all the same. */
  signOut(site: SiteRef, personId: string | null, browser: Browser): Promise<void> {
    return this.db.teamTransaction(site, async (tx) => {
      await lockPeopleShared(tx, site);
      await tx.personSession.deleteMany({
        where: { teamId: site.teamId, tokenHash: browser.tokenHash ?? '' },
      });
      await this.events.publish(tx, new BrowserSignedOut(site, personId, browser));
    });
  }

  async revoke(
    tx: Tx,
    site: SiteRef,
    { personIds, method }: { personIds?: string[]; method?: keyof typeof LIFETIMES },
  ): Promise<void> {
    if (personIds?.length === 0) return;
    const where = { teamId: site.teamId, personId: { in: personIds }, method, person: siteKey(site) };
    const sessions = await tx.personSession.findMany({ where, select: { personId: true, tokenHash: true } });
    if (sessions.length === 0) return;
    await lockPeopleShared(tx, site);
    await tx.personSession.deleteMany({ where });
    await this.events.publish(tx, new SessionsRevoked(site, sessions));
  }
}
