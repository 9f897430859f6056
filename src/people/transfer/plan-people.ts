import type { PersonRow } from '../../format/people/people-csv.js';
import type { RowProblem } from '../../format/people/row-problem.js';
import type { Row } from '../../platform/database/database.js';
import { changedFields } from '../../platform/events/audit-event.js';
import type { Person } from '../person.js';
import { type AppliedRow, applyRow, digestsOf, wasImported } from './apply-row.js';

export interface AcceptedRow extends AppliedRow {
  outcome: 'created' | 'updated' | 'unchanged';
  row: number;
  before?: Person;
}

export type PlannedRow = AcceptedRow | { outcome: 'skipped'; problem: RowProblem };

/** Decides what the rows of one file do. It remembers earlier rows, so that a dry run reports what a real one does. */
export class PeoplePlanner {
  /** The number of the row that has claimed an id, an address or a stored person. */
  private readonly claimed = new Map<string, number>();

  constructor(
    private readonly now: Date,
    private readonly overwrite: boolean,
  ) {}

  /** `stored` holds everyone who has the id or the address of one of the rows, or had it according to `former`. */
  plan(
    rows: PersonRow[],
    stored: Person[],
    former: Array<Pick<Row.FormerIdentifier, 'personId' | 'value'>>,
  ): PlannedRow[] {
    const byId = new Map(stored.map((person) => [person.id, person]));
    const byExternalId = new Map(stored.map((person) => [person.externalId, person]));
    const withoutId = new Map(
      stored.filter(({ externalId }) => !externalId).map((person) => [person.email, person]),
    );
    const byEmail = new Map(stored.map((person) => [person.email, person]));
    /** The person whom an import gave this id or address, and who has another by now. */
    const findEdited = (field: 'externalId' | 'email', sent: string) =>
      former
        .flatMap(({ personId, value }) => (value === sent ? (byId.get(personId) ?? []) : []))
        .find((person) => wasImported(digestsOf(person), field, sent));
    return rows.map((row) => {
      const { externalId, email = '' } = row;
      const before = externalId
        ? (byExternalId.get(externalId) ?? withoutId.get(email) ?? findEdited('externalId', externalId))
        : (withoutId.get(email) ?? byEmail.get(email) ?? findEdited('email', email));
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

    const applied = applyRow(row, before, this.overwrite, this.now);
    this.claimed.set(ownKey, row.row);
    if (before) this.claimed.set(`person ${before.id}`, row.row);
    if (externalId && email) this.claimed.set(`address of an id ${email}`, row.row);

    const fields = { ...applied.person, importedDigests: undefined };
    const isChanged = before && Object.keys(changedFields(before, fields)).length > 0;
    return {
      ...applied,
      outcome: !before ? 'created' : isChanged ? 'updated' : 'unchanged',
      row: row.row,
      before,
    };
  }
}
