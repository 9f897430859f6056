import { randomUUID } from 'node:crypto';
import { NIL } from 'uuid';
import type { Properties } from '../format/people/person-fields.js';
import type { SiteRef } from '../platform/access/scope.js';
import type { Prisma, Row, Tx } from '../platform/database/database.js';
import { toTrigramSearchColumns } from '../platform/database/folded-text.js';
import { rowKey, siteKey } from '../platform/database/sql.js';
import { changedFields } from '../platform/events/audit-event.js';
import { orNotFound } from '../platform/http/problem.js';
import { nextVersion } from '../sites/audited-transaction.js';
import { rememberFormerIdentifiers } from './former-identifiers.js';

export const WITHOUT_SEARCH_COLUMNS = { searchText: true, searchTrigrams: true } as const;

export type Person = Omit<Row.Person, keyof typeof WITHOUT_SEARCH_COLUMNS>;

export type Identifiers = Pick<Person, 'externalId' | 'email' | 'name'>;

/** For queries on behalf of someone who may not be stored yet. No row has this id. */
export const idOrNobody = (person: Person | null): string => person?.id ?? NIL;

export const findPerson = (db: Tx, where: Prisma.PersonWhereInput): Promise<Person | null> =>
  db.person.findFirst({ where, omit: WITHOUT_SEARCH_COLUMNS });

export async function getPerson(db: Tx, site: SiteRef, id: string): Promise<Person> {
  return orNotFound(await findPerson(db, { ...siteKey(site), id }), 'person');
}

/** The columns that follow from a person's identifiers. */
export const derivedColumnsOf = ({ externalId, email, name }: Identifiers) => ({
  anonymous: externalId === null && email === null,
  ...toTrigramSearchColumns(name, email, externalId),
});

/** Has the form of a visitor's key, but is the hash of no visitor id. */
export const randomVisitorKey = (): string => randomUUID().replaceAll('-', '');

export type PersonFields = Partial<
  Identifiers &
    Pick<
      Person,
      'emailVerifiedAt' | 'language' | 'tags' | 'invited' | 'blockedAt' | 'receivesMail' | 'visitorKey'
    > & {
      properties: Properties;
    }
>;

export function createPerson(tx: Tx, site: SiteRef, fields: PersonFields, now: Date): Promise<Person> {
  const { externalId = null, email = null, name = null, visitorKey = randomVisitorKey() } = fields;
  return tx.person.create({
    data: {
      ...siteKey(site),
      ...fields,
      ...derivedColumnsOf({ externalId, email, name }),
      visitorKey,
      createdAt: now,
      updatedAt: now,
    },
    omit: WITHOUT_SEARCH_COLUMNS,
  });
}

/** Writes only if a field differs. */
export async function updatePerson(tx: Tx, before: Person, fields: PersonFields, now: Date): Promise<Person> {
  if (Object.keys(changedFields(before, fields)).length === 0) return before;
  const { externalId = before.externalId, email = before.email, name = before.name } = fields;
  const derived = derivedColumnsOf({ externalId, email, name });
  // An anonymous visitor whom the team identifies could otherwise read what that identity does from now on.
  const visitorKey = before.anonymous && !derived.anonymous ? randomVisitorKey() : undefined;
  await rememberFormerIdentifiers(
    tx,
    before.teamId,
    [{ before, after: { id: before.id, email, externalId } }],
    now,
  );
  return tx.person.update({
    where: rowKey(before),
    data: { ...fields, ...derived, visitorKey, ...nextVersion(now) },
    omit: WITHOUT_SEARCH_COLUMNS,
  });
}

/** How webhook events name a person. */
export type EventPerson = Identifiers & { id: string };

export const toEventPerson = (person: Person | null): EventPerson | null =>
  person && { id: person.id, externalId: person.externalId, email: person.email, name: person.name };

/** People have been given tags that they did not have. */
export class PeopleTagged {
  constructor(
    readonly site: SiteRef,
    readonly people: Array<{ id: string; addedTags: string[] }>,
  ) {}
}

export const addedTagsOf = (
  before: Pick<Person, 'tags'> | undefined,
  after: Pick<Person, 'id' | 'tags'>,
) => ({
  id: after.id,
  addedTags: after.tags.filter((tag) => !before?.tags.includes(tag)),
});
