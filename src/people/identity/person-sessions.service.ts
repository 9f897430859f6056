import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, Clock, DAY, HOUR } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { sha256 } from '../../platform/hash.js';
import { newToken } from '../../platform/ids.js';
import { type Person, WITHOUT_SEARCH_COLUMNS } from '../person.js';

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
    cleanup: CleanupService,
  ) {
    cleanup.register("people's sessions", async (now) => {
      return (await db.personSession.deleteMany({ where: { expiresAt: { lt: now } } })).count;
    });
  }

  async start(tx: Tx, { teamId, id }: Person, method: keyof typeof LIFETIMES): Promise<PersonSession> {
    const token = SESSION_MARK + newToken();
    const expiresAt = addMs(this.clock.now(), LIFETIMES[method]);
    await tx.personSession.create({
      data: { tokenHash: sha256(token), teamId, personId: id, method, expiresAt },
    });
    return { token, lifetime: LIFETIMES[method] };
  }

  async findPerson(site: SiteRef, token: string): Promise<Person | null> {
    const session = await this.db.personSession.findFirst({
      where: { tokenHash: sha256(token), expiresAt: { gt: this.clock.now() } },
      select: { person: { omit: WITHOUT_SEARCH_COLUMNS } },
    });
    return session?.person.siteId === site.siteId ? session.person : null;
  }

  async end({ teamId }: SiteRef, token: string): Promise<void> {
    await this.db.personSession.deleteMany({ where: { teamId, tokenHash: sha256(token) } });
  }
}
