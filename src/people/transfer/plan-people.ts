import type { PersonRow, RowProblem } from '../../format/people/people-csv.js';
import { hasTooManyProperties, PERSON_LIMITS, type Properties } from '../../format/people/person-fields.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { newId } from '../../platform/ids.js';
import type { ImportedPerson } from '../people.store.js';
import { type Person, randomVisitorKey } from '../person.js';

export type PlannedRow =
  | { outcome: 'created' | 'updated' | 'unchanged'; person: ImportedPerson; losesAddress: boolean }
  | { outcome: 'skipped'; problem: RowProblem };

/** Decides what the rows of one file do. It remembers earlier rows, so that a dry run reports what a real one does. */
export class PeoplePlanner {
  /** The number of the row that has claimed an id, an address or a stored person. */
  private readonly claimed = new Map<string, number>();

  constructor(private readonly now: Date) {}

  /** `stored` holds everyone who has the id or the address of one of the rows. */
  plan(rows: PersonRow[], stored: Person[]): PlannedRow[] {
    const byExternalId = new Map(stored.map((person) => [person.externalId, person]));
    const withoutId = new Map(
      stored.filter(({ externalId }) => !externalId).map((person) => [person.email, person]),
    );
    const byEmail = new Map(stored.map((person) => [person.email, person]));
    return rows.map((row) => {
      const { externalId, email = '' } = row;
      const before = externalId
        ? (byExternalId.get(externalId) ?? withoutId.get(email))
        : (withoutId.get(email) ?? byEmail.get(email));
      return this.planRow(row, before);
    });
  }

  private planRow(row: PersonRow, before: Person | undefined): PlannedRow {
    const skip = (message: string) => ({ outcome: 'skipped', problem: { row: row.row, message } }) as const;
    const { externalId, email } = row;
    const ownKey = externalId ? `id ${externalId}` : `address ${email}`;
    // Two ids may share an address, but a row without an id is known by nothing else.
    const keys = [
      ownKey,
      before && `person ${before.id}`,
      email && (externalId ? `address ${email}` : `address of an id ${email}`),
    ];
    const earlier = keys.map((key) => this.claimed.get(key || '')).find(Boolean);
    if (earlier) return skip(`It names the same person as row ${earlier}.`);

    const person = this.apply(row, before);
    if (hasTooManyProperties(person.properties))
      return skip(`A person may have at most ${PERSON_LIMITS.properties} properties.`);
    if (person.tags.length > PERSON_LIMITS.tags)
      return skip(`A person may have at most ${PERSON_LIMITS.tags} tags.`);
    this.claimed.set(ownKey, row.row);
    if (before) this.claimed.set(`person ${before.id}`, row.row);
    if (externalId && email) this.claimed.set(`address of an id ${email}`, row.row);

    const isChanged = before && Object.keys(changedFields(before, person)).length > 0;
    return {
      outcome: !before ? 'created' : isChanged ? 'updated' : 'unchanged',
      person,
      losesAddress: !!before && before.email !== person.email,
    };
  }

  private apply(row: PersonRow, before: Person | undefined): ImportedPerson {
    const email = row.email ?? before?.email ?? null;
    const blockedAt = before?.blockedAt ?? null;
    return {
      id: before?.id ?? newId(),
      visitorKey: before?.visitorKey ?? randomVisitorKey(),
      externalId: row.externalId ?? before?.externalId ?? null,
      email,
      emailVerifiedAt: before?.email === email ? before.emailVerifiedAt : null,
      name: row.name ?? before?.name ?? null,
      tags: [...new Set([...(before?.tags ?? []), ...row.tags])],
      properties: { ...(before?.properties as Properties | undefined), ...row.properties },
      invited: before?.invited ?? true,
      blockedAt: row.blocked === undefined ? blockedAt : row.blocked ? (blockedAt ?? this.now) : null,
    };
  }
}
