import type { ImportedDigests } from '../format/import/digest.js';
import type { Properties } from '../format/people/person-fields.js';
import type { SiteRef } from '../platform/access/scope.js';
import { Prisma, type Tx } from '../platform/database/database.js';
import { queryDirect } from '../platform/database/direct-query.js';
import { matchesSearch } from '../platform/database/folded-text.js';
import {
  advisoryLock,
  allOf,
  selectFields,
  sharedAdvisoryLock,
  sql,
  whereSite,
} from '../platform/database/sql.js';
import { TABLES } from '../platform/features/declarations.js';
import { derivedColumnsOf, type Identifiers, type Person } from './person.js';

const lockNameOf = ({ siteId }: SiteRef) => `people:${siteId}`;

/**
 * Every transaction that adds rows for a person takes this lock, after the site's if it needs that too. Any number can
 * hold it at once. It keeps their people and ideas from being merged or erased meanwhile.
 */
export const lockPeopleShared = (tx: Tx, site: SiteRef): Promise<void> =>
  sharedAdvisoryLock(tx, lockNameOf(site));

/** For merges, erasures and changes of identity. It waits for the holders of the shared lock, and keeps new ones out. */
export const lockPeople = (tx: Tx, site: SiteRef): Promise<void> => advisoryLock(tx, lockNameOf(site));

/** The names in these statements come from the features' declarations, and never from input. */
const PERSON_TABLES = Object.entries(TABLES).flatMap(([name, { person }]) =>
  person ? [{ table: Prisma.raw(name), oncePer: (person.oncePer ?? []).map(Prisma.raw) }] : [],
);

/** Hands all of one person's rows to another. */
export async function movePersonRows(tx: Tx, fromId: string, intoId: string): Promise<void> {
  for (const { table, oncePer } of PERSON_TABLES) {
    for (const column of oncePer) {
      await tx.$executeRaw`
        DELETE FROM ${table} WHERE person_id = ${fromId}::uuid
          AND ${column} IN (SELECT ${column} FROM ${table} WHERE person_id = ${intoId}::uuid)`;
    }
    await tx.$executeRaw`UPDATE ${table} SET person_id = ${intoId}::uuid WHERE person_id = ${fromId}::uuid`;
  }
}

/** True for a person whom no row names, and about whom neither the site nor the team has said anything. */
const IS_UNUSED = allOf(
  sql`external_id IS NULL AND name IS NULL AND (email IS NULL OR email_verified_at IS NOT NULL)`,
  sql`NOT invited AND blocked_at IS NULL AND receives_mail AND tags = '{}' AND properties = '{}'`,
  ...PERSON_TABLES.map(({ table }) => sql`NOT EXISTS (SELECT FROM ${table} WHERE person_id = people.id)`),
);

/** The caller holds the exclusive lock. */
export function deleteIfUnused(tx: Tx, { teamId }: SiteRef, ids: string[]): Promise<number> {
  return tx.$executeRaw`DELETE FROM people WHERE team_id = ${teamId}::uuid AND id = ANY(${ids}::uuid[]) AND ${IS_UNUSED}`;
}

export function findUnusedPeople(db: Tx, changedBefore: Date): Promise<Array<SiteRef & { ids: string[] }>> {
  return db.$queryRaw`
    SELECT team_id AS "teamId", site_id AS "siteId", array_agg(id::text) AS ids
    FROM (SELECT team_id, site_id, id FROM people WHERE updated_at < ${changedBefore} AND ${IS_UNUSED} LIMIT 5000) unused
    GROUP BY team_id, site_id`;
}

const LISTED_FIELDS = selectFields([
  'id',
  'teamId',
  'siteId',
  'visitorKey',
  'anonymous',
  'externalId',
  'email',
  'emailVerifiedAt',
  'name',
  'language',
  'tags',
  'properties',
  'invited',
  'blockedAt',
  'receivesMail',
  'unsubscribeToken',
  'importedDigests',
  'version',
  'createdAt',
  'updatedAt',
]);

export interface PeopleFilters {
  q?: string;
  tag?: string[];
  externalId?: string;
  email?: string;
  anonymous?: boolean;
  blocked?: boolean;
}

/** Newest first, from the person after `afterId`. */
export function listPeople(
  db: Tx,
  site: SiteRef,
  filters: PeopleFilters,
  limit: number,
  afterId?: string,
): Promise<Person[]> {
  const { q, tag, externalId, email, anonymous, blocked } = filters;
  const condition = allOf(
    whereSite(site),
    afterId && sql`id < ${afterId}::uuid`,
    q && matchesSearch(q),
    tag && sql`tags && ${tag}::text[]`,
    externalId && sql`external_id = ${externalId}`,
    email && sql`email = ${email}`,
    anonymous !== undefined && sql`anonymous = ${anonymous}`,
    blocked !== undefined && (blocked ? sql`blocked_at IS NOT NULL` : sql`blocked_at IS NULL`),
  );
  return queryDirect(
    db,
    sql`SELECT ${LISTED_FIELDS} FROM people WHERE ${condition} ORDER BY id DESC LIMIT ${limit}`,
  );
}

/** Everyone who has one of these ids or addresses, locked against other changes. */
export function lockByIdentifiers(
  tx: Tx,
  site: SiteRef,
  { ids, externalIds, emails }: Record<'ids' | 'externalIds' | 'emails', string[]>,
): Promise<Person[]> {
  // While an import has made the statistics wrong, Postgres may read the whole site. This way it does so only once.
  return queryDirect(
    tx,
    sql`
    SELECT ${LISTED_FIELDS} FROM people
    WHERE ${whereSite(site)}
      AND (id = ANY(${ids}::uuid[]) OR external_id = ANY(${externalIds}::text[]) OR email = ANY(${emails}::text[]))
    FOR NO KEY UPDATE`,
  );
}

export type ImportedPerson = Pick<
  Person,
  'id' | 'visitorKey' | keyof Identifiers | 'emailVerifiedAt' | 'tags' | 'blockedAt' | 'invited'
> & {
  properties: Properties;
  importedDigests: ImportedDigests;
};

/** Inserts the people whose ids are new, and updates the others. */
export async function savePeople(tx: Tx, site: SiteRef, people: ImportedPerson[], now: Date): Promise<void> {
  const rows = JSON.stringify(people.map((person) => ({ ...person, ...derivedColumnsOf(person) })));
  await queryDirect(
    tx,
    sql`
    INSERT INTO people (team_id, site_id, id, visitor_key, anonymous, external_id, email, email_verified_at, name, tags,
      properties, invited, blocked_at, imported_digests, search_text, search_trigrams, created_at, updated_at)
    SELECT ${site.teamId}::uuid, ${site.siteId}::uuid, id, "visitorKey", anonymous, "externalId", email, "emailVerifiedAt",
      name, tags, properties, invited, "blockedAt", "importedDigests", "searchText", "searchTrigrams", ${now}, ${now}
    FROM jsonb_to_recordset(${rows}::jsonb) AS given(id uuid, "visitorKey" text, anonymous boolean, "externalId" text,
      email text, "emailVerifiedAt" timestamptz, name text, tags text[], properties jsonb, invited boolean,
      "blockedAt" timestamptz, "importedDigests" jsonb, "searchText" text, "searchTrigrams" integer[])
    ON CONFLICT (team_id, id) DO UPDATE SET
      (external_id, email, email_verified_at, name, tags, properties, invited, blocked_at, imported_digests, search_text, search_trigrams,
        updated_at, version) =
      (excluded.external_id, excluded.email, excluded.email_verified_at, excluded.name, excluded.tags, excluded.properties,
        excluded.invited, excluded.blocked_at, excluded.imported_digests, excluded.search_text, excluded.search_trigrams,
        excluded.updated_at, people.version + 1)`,
  );
}

/** For people whom an import leaves as they are. They get no new version. */
export async function saveImportedDigests(
  tx: Tx,
  { teamId }: SiteRef,
  people: ImportedPerson[],
): Promise<void> {
  if (people.length === 0) return;
  const byId = JSON.stringify(
    Object.fromEntries(people.map(({ id, importedDigests }) => [id, importedDigests])),
  );
  await queryDirect(
    tx,
    sql`
    UPDATE people SET imported_digests = ${byId}::jsonb -> id::text
    WHERE team_id = ${teamId}::uuid AND id = ANY(${people.map(({ id }) => id)}::uuid[])`,
  );
}

/** Computes the search columns of a site's people again. */
export async function refoldPeople(tx: Tx, site: SiteRef): Promise<void> {
  for (let afterId: string | undefined; ;) {
    const people = await listPeople(tx, site, { anonymous: false }, 500, afterId);
    if (people.length === 0) return;
    afterId = people.at(-1)?.id;
    const rows = JSON.stringify(people.map((person) => ({ id: person.id, ...derivedColumnsOf(person) })));
    await tx.$executeRaw`
      UPDATE people SET search_text = "searchText", search_trigrams = "searchTrigrams"
      FROM jsonb_to_recordset(${rows}::jsonb) AS given(id uuid, "searchText" text, "searchTrigrams" integer[])
      WHERE people.team_id = ${site.teamId}::uuid AND people.id = given.id`;
  }
}
