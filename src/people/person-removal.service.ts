import { Injectable } from '@nestjs/common';
import type { Properties } from '../format/people/person-fields.js';
import { CleanupService } from '../platform/cleanup/cleanup.service.js';
import { addMs, Clock, DAY } from '../platform/clock.js';
import { Database, type Tx } from '../platform/database/database.js';
import { rowKey, siteKey } from '../platform/database/sql.js';
import { EventBus } from '../platform/events/event-bus.js';
import { TABLES } from '../platform/features/declarations.js';
import { deleteIfUnused, findUnusedPeople, lockPeople, movePersonRows } from './people.store.js';
import { type Person, updatePerson } from './person.js';
import { CopiesService } from '../platform/copies/copies.service.js';
import { addressTie, UNKNOWN_PERSON_TIE } from '../platform/copies/ties.js';
import { KnownIdentifiers, rememberFormerIdentifiers, loadKnownIdentifiers } from './former-identifiers.js';

const UNUSED_RETENTION = 30 * DAY;

/** Published before a person's rows are moved or deleted, so that features can correct what they have counted. */
export class PersonRemoving {
  constructor(
    readonly person: Person,
    /** Set for a merge. */
    readonly into?: Person,
  ) {}
}

/** Published before an erasure, for what a table's declaration cannot say. */
export class PersonErasing {
  constructor(
    readonly person: Person,
    readonly known: KnownIdentifiers,
  ) {}
}

/** Merges and erases people, following what each table declares. Callers hold the exclusive lock on the site's people. */
@Injectable()
export class PersonRemovalService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly copies: CopiesService,
    cleanup: CleanupService,
  ) {
    cleanup.register('unused people', (now) => this.deleteUnused(addMs(now, -UNUSED_RETENTION)));
  }

  /** Where both have a value, that of `into` stays. A block or a refusal of mail stays whoever has it. */
  async merge(tx: Tx, from: Person, into: Person): Promise<Person> {
    await this.events.publish(tx, new PersonRemoving(from, into));
    await movePersonRows(tx, from.id, into.id);
    await tx.person.delete({ where: rowKey(from), select: { id: true } });

    const keepsAddress = into.email !== null && (into.email !== from.email || into.emailVerifiedAt !== null);
    const { email, emailVerifiedAt } = keepsAddress ? into : from;
    const properties = { ...(from.properties as Properties), ...(into.properties as Properties) };
    // Links to unsubscribe in mails that `from` has been sent must keep working.
    if (from.unsubscribeToken && !into.unsubscribeToken)
      await tx.person.update({
        where: rowKey(into),
        data: { unsubscribeToken: from.unsubscribeToken },
        select: { id: true },
      });
    const merged = await updatePerson(
      tx,
      into,
      {
        externalId: into.externalId ?? from.externalId,
        email,
        emailVerifiedAt,
        name: into.name ?? from.name,
        language: into.language ?? from.language,
        tags: [...new Set([...into.tags, ...from.tags])],
        properties,
        invited: into.invited || from.invited,
        blockedAt: into.blockedAt ?? from.blockedAt,
        receivesMail: into.receivesMail && from.receivesMail,
      },
      this.clock.now(),
    );
    await rememberFormerIdentifiers(tx, into.teamId, [{ before: from, after: merged }], this.clock.now());
    return merged;
  }

  /** The caller holds the site's lock too, because items may quote the person. */
  async erase(tx: Tx, person: Person): Promise<void> {
    const known = await loadKnownIdentifiers(tx, person);
    const addresses = known.addresses.flatMap(({ email, until }) => (until ? [] : [email]));
    await this.events.publish(tx, new PersonRemoving(person));
    await this.events.publish(tx, new PersonErasing(person, known));
    for (const table of Object.values(TABLES))
      await table.person?.beforeErasure?.(tx, { ...person, addresses });
    await tx.personCode.deleteMany({
      where: { ...siteKey(person), OR: [{ email: { in: addresses } }, { visitorKey: person.visitorKey }] },
    });
    this.copies.withdraw(tx, person, [
      ...known.personIds,
      ...addresses.map((email) => addressTie(person, email)),
      UNKNOWN_PERSON_TIE,
    ]);
    await tx.person.delete({ where: rowKey(person), select: { id: true } });
  }

  private async deleteUnused(changedBefore: Date): Promise<number> {
    let count = 0;
    for (const { ids, ...site } of await findUnusedPeople(this.db, changedBefore)) {
      count += await this.db.transaction(async (tx) => {
        await lockPeople(tx, site);
        return deleteIfUnused(tx, site, ids);
      });
    }
    return count;
  }
}
