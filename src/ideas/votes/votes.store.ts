import type { SiteRef } from '../../platform/access/scope.js';
import { DAY, SECOND } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/database.js';
import { allOf, sql, type Sql, whereSite } from '../../platform/database/sql.js';
import type { Subject } from '../subject.js';

export const VOTE_TYPES = ['up', 'down'] as const;
export type VoteType = (typeof VOTE_TYPES)[number];

const VOTE_TABLES = { idea: sql`idea_votes`, item: sql`votes` };
export const subjectColumn = (kind: Subject['kind']): Sql => (kind === 'idea' ? sql`idea_id` : sql`item_id`);

/** The FROM and WHERE of the votes for one subject, whose id may be a column of an outer query. */
export const votesOf = (kind: Subject['kind'], teamId: string, id: Sql | string): Sql =>
  sql`${VOTE_TABLES[kind]} vote WHERE vote.team_id = ${teamId}::uuid AND vote.${subjectColumn(kind)} = ${id}::uuid`;

/** Whoever changes a subject's votes takes this lock first, so that its counts are exact. */
export async function lockVotes(tx: Tx, { teamId, siteId }: SiteRef, { kind, id }: Subject): Promise<void> {
  if (kind === 'idea')
    return void (await tx.$executeRaw`SELECT 1 FROM ideas WHERE team_id = ${teamId}::uuid AND id = ${id}::uuid FOR NO KEY UPDATE`);
  await tx.$executeRaw`
    INSERT INTO vote_tallies (team_id, site_id, item_id) VALUES (${teamId}::uuid, ${siteId}::uuid, ${id}::uuid)
    ON CONFLICT (team_id, item_id) DO UPDATE SET version = vote_tallies.version + 1`;
}

export async function findVote(
  db: Tx,
  { teamId }: SiteRef,
  { kind, id }: Subject,
  personId: string,
): Promise<VoteType | null> {
  const [vote] = await db.$queryRaw<
    Array<{ type: VoteType }>
  >`SELECT type FROM ${votesOf(kind, teamId, id)} AND person_id = ${personId}::uuid`;
  return vote?.type ?? null;
}

/** `null` takes the vote back. */
export async function saveVote(
  tx: Tx,
  { teamId }: SiteRef,
  { kind, id }: Subject,
  personId: string,
  type: VoteType | null,
  now: Date,
): Promise<void> {
  await tx.$executeRaw`DELETE FROM ${votesOf(kind, teamId, id)} AND person_id = ${personId}::uuid`;
  if (type)
    await tx.$executeRaw`
      INSERT INTO ${VOTE_TABLES[kind]} (team_id, ${subjectColumn(kind)}, person_id, type, created_at)
      VALUES (${teamId}::uuid, ${id}::uuid, ${personId}::uuid, ${type}::vote_type, ${now})`;
}

/** Someone who has voted on both keeps the vote that they gave the target. */
export async function moveVotes(tx: Tx, { teamId }: SiteRef, ideaId: string, target: Subject): Promise<void> {
  await tx.$executeRaw`
    WITH moved AS (DELETE FROM ${votesOf('idea', teamId, ideaId)} RETURNING team_id, person_id, type, created_at)
    INSERT INTO ${VOTE_TABLES[target.kind]} (team_id, ${subjectColumn(target.kind)}, person_id, type, created_at)
    SELECT team_id, ${target.id}::uuid, person_id, type, created_at FROM moved ON CONFLICT DO NOTHING`;
}

/** In the trending order, an upvote loses half of its weight in this time. */
const TREND_HALF_LIFE = 7 * DAY;

export interface VoteCounts {
  upvotes: number;
  downvotes: number;
}

const COUNTS = sql`count(*) FILTER (WHERE type = 'up'), count(*) FILTER (WHERE type = 'down')`;

/** Counts the votes of some subjects again, from their rows. */
export function recountVotes(
  tx: Tx,
  { teamId }: SiteRef,
  kind: Subject['kind'],
  ids: string[],
  now: Date,
): Promise<VoteCounts[]> {
  if (kind === 'item')
    return tx.$queryRaw`
      UPDATE vote_tallies tally SET version = version + 1,
        (upvotes, downvotes) = (SELECT ${COUNTS} FROM ${votesOf(kind, teamId, sql`tally.item_id`)})
      WHERE team_id = ${teamId}::uuid AND item_id = ANY(${ids}::uuid[]) RETURNING upvotes, downvotes`;

  // The trend is the logarithm of the sum of exp(rate × the time of each upvote). All ideas fade at the same rate, so it
  // keeps its order without ever being updated. Times are taken from now, and limited, to keep exp() in range.
  const rate = Math.LN2 / (TREND_HALF_LIFE / SECOND);
  const seconds = now.getTime() / SECOND;
  const exponent = sql`${rate}::float8 * (date_part('epoch', vote.created_at) - ${seconds}::float8)`;
  return tx.$queryRaw`
    UPDATE ideas idea SET (upvotes, downvotes, score, trend) = (
      SELECT ${COUNTS}, count(*) FILTER (WHERE type = 'up') - count(*) FILTER (WHERE type = 'down'),
        coalesce(${rate * seconds}::float8 + ln(sum(exp(least(greatest(${exponent}, -500), 500))) FILTER (WHERE type = 'up')), 0)
      FROM ${votesOf(kind, teamId, sql`idea.id`)})
    WHERE team_id = ${teamId}::uuid AND id = ANY(${ids}::uuid[]) RETURNING upvotes, downvotes`;
}

/** The sum of a numeric property over a subject's upvoters. People who lack it, or have text in it, count as 0. */
export function voterValueOf(kind: Subject['kind'], site: SiteRef, id: Sql, property: string): Sql {
  // Postgres builds this once for the whole query. Unlike a join, it is quick also while statistics are out of date.
  const amounts = sql`(
    SELECT jsonb_object_agg(id, properties -> ${property}::text) FROM people
    WHERE ${whereSite(site)} AND jsonb_typeof(properties -> ${property}::text) = 'number')`;
  return sql`(
    SELECT coalesce(sum((${amounts} -> person_id::text)::numeric), 0)::float8
    FROM ${votesOf(kind, site.teamId, id)} AND type = 'up')`;
}

export interface VoteRow {
  personId: string;
  type: VoteType;
  createdAt: Date;
}

export function listVotes(
  db: Tx,
  { teamId }: SiteRef,
  { kind, id }: Subject,
  limit: number,
  afterPersonId?: string,
): Promise<VoteRow[]> {
  return db.$queryRaw`
    SELECT person_id AS "personId", type, created_at AS "createdAt"
    FROM ${votesOf(kind, teamId, id)} AND ${allOf(afterPersonId && sql`person_id < ${afterPersonId}::uuid`)}
    ORDER BY person_id DESC LIMIT ${limit}`;
}
