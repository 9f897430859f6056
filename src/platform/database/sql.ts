import type { SiteRef } from '../access/scope.js';
import { Prisma, type Tx } from './database.js';

export const { sql } = Prisma;
export type Sql = Prisma.Sql;

/** Joins the conditions that are given, and skips those that are not. */
export function allOf(...conditions: Array<Sql | false | '' | null | undefined>): Sql {
  return Prisma.join([sql`TRUE`, ...conditions.filter((condition) => !!condition)], ' AND ');
}

export const whereSite = ({ teamId, siteId }: SiteRef): Sql =>
  sql`team_id = ${teamId}::uuid AND site_id = ${siteId}::uuid`;

/** Picks the team and site ids out of a scope, because Prisma's `where` and `data` reject other fields. */
export const siteKey = ({ teamId, siteId }: SiteRef): SiteRef => ({ teamId, siteId });

/** Prisma's `where` for one row of a table whose primary key is the team and an id. */
export const rowKey = ({ teamId, id }: { teamId: string; id: string }) => ({ teamId_id: { teamId, id } });

/** The column for one of Prisma's fields. */
export const columnOf = (field: string): string =>
  field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** A select list that reads each of Prisma's fields from its column. The names must never come from input. */
export function selectFields(fields: readonly string[]): Sql {
  return Prisma.raw(fields.map((field) => `${columnOf(field)} AS "${field}"`).join(', '));
}

/** Makes other transactions that ask for the same name wait until this one ends. */
export async function advisoryLock(tx: Tx, name: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0))`;
}

/** Like `advisoryLock`, but only that function has to wait. Any number of transactions can hold the name in this way. */
export async function sharedAdvisoryLock(tx: Tx, name: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock_shared(hashtextextended(${name}, 0))`;
}

/** Prisma's JSON type refuses interfaces, since they have no index signature. */
export const asJson = (value: object): Prisma.InputJsonValue => value;

/**
 * Call it while a table grows quickly. A connection keeps its plan for checking a foreign key, and one that was made for a
 * small table may read all of a team's rows for each new one.
 */
export async function discardPlans(tx: Tx): Promise<void> {
  await tx.$executeRaw`DISCARD PLANS`;
}
