import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { Database, type Tx } from '../platform/database/database.js';
import { advisoryLock, siteKey } from '../platform/database/sql.js';
import { unauthorized } from '../platform/http/problem.js';
import { lockPeopleShared } from './people.store.js';
import { createPerson, findPerson, type Person, updatePerson } from './person.js';

/** Who is acting: a person who has signed in, or an anonymous visitor. */
export interface Participant {
  site: SiteRef;
  /** Set for a person who has signed in. */
  personId?: string;
  visitorKey?: string;
  /** The language that the request asks for, if any. */
  language: string | null;
}

export interface PersonContext {
  tx: Tx;
  now: Date;
  person: Person;
}

/** Runs what a person does in one transaction. One person's transactions run one at a time. */
@Injectable()
export class PersonTransaction {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  /** An anonymous visitor is stored with their first action, and not if it fails. */
  run<Result>(participant: Participant, work: (context: PersonContext) => Promise<Result>): Promise<Result> {
    const { site, personId, visitorKey, language } = participant;
    return this.db.teamTransaction(site, async (tx) => {
      const now = this.clock.now();
      await lockPeopleShared(tx, site);
      await advisoryLock(tx, `person:${personId ?? visitorKey}`);
      const found = await findPerson(tx, {
        ...siteKey(site),
        ...(personId ? { id: personId } : { visitorKey: visitorKey ?? '' }),
      });
      if (!found && (personId || !visitorKey)) throw unauthorized('You have been signed out. Sign in again.');
      const person = found
        ? await updatePerson(tx, found, { language: found.language ?? language }, now)
        : await createPerson(tx, site, { visitorKey, language }, now);
      return work({ tx, now, person });
    });
  }
}
