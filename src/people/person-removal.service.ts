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
  constructor(readonly person: Person) {}
}

/** Merges and erases people, following what each table declares. Callers hold the exclusive lock on the site's people. */
@Injectable()
export class PersonRemovalService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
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
    return updatePerson(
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
  }

  async erase(tx: Tx, person: Person): Promise<void> {
    const { teamId, id, email } = person;
    await this.events.publish(tx, new PersonRemoving(person));
    await this.events.publish(tx, new PersonErasing(person));
    for (const table of Object.values(TABLES)) await table.person?.beforeErasure?.(tx, person);
    if (email) await tx.personCode.deleteMany({ where: { ...siteKey(person), email } });
    await tx.personCode.deleteMany({ where: { ...siteKey(person), visitorKey: person.visitorKey } });
    // The stored reply to a create may hold the person's name and address.
    await tx.idempotencyKey.deleteMany({ where: { teamId, reply: { contains: id } } });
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
