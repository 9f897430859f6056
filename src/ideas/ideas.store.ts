import { z } from 'zod';
import type { ActivitySource } from '../people/activity/activity.store.js';
import type { SiteRef } from '../platform/access/scope.js';
import { Prisma, type Tx } from '../platform/database/database.js';
import { queryDirect } from '../platform/database/direct-query.js';
import { hasEveryWord, matchesSearch } from '../platform/database/folded-text.js';
import { pageByKey, type SortKey } from '../platform/database/keyset.js';
import { allOf, selectFields, type Sql, sql, whereSite } from '../platform/database/sql.js';
import type { Page } from '../platform/http/pagination.js';
import { orNotFound } from '../platform/http/problem.js';
import type { IdeaDto, IdeasQuery } from './idea.dto.js';
import { type Idea, type IdeaStatus } from './idea.js';
import { voterValueOf, votesOf, type VoteType } from './votes/votes.store.js';

export type IdeaRow = Omit<IdeaDto, 'createdAt' | 'updatedAt'> &
  Pick<Idea, 'createdAt' | 'updatedAt' | 'score' | 'trend'> & {
    /** How the person whom the query names has voted. */
    ownVote: VoteType | null;
  };

export const toIdeaDto = ({ score, trend, ownVote, ...idea }: IdeaRow): IdeaDto => idea;

const SORTS = {
  top: { column: 'score', type: 'integer', value: z.int32(), valueOf: ({ score }) => score },
  new: { column: 'id', type: 'uuid', value: z.guid(), valueOf: ({ id }) => id },
  trending: { column: 'trend', type: 'float8', value: z.number(), valueOf: ({ trend }) => trend },
  value: {
    column: 'voter_value',
    type: 'float8',
    value: z.number(),
    valueOf: ({ voterValue }) => voterValue,
  },
} satisfies Record<string, SortKey<IdeaRow>>;

const COLUMNS = `id, team_id, site_id, person_id, title, description, status, is_public, tags, upvotes, downvotes, score, trend,
  merged_into_idea_id, merged_into_item_id, version, created_at, updated_at`;

/** The subqueries for authors, counts and images run only for the rows that `order` leaves. */
function selectIdeas(
  db: Tx,
  site: SiteRef,
  condition: Sql,
  {
    range = sql`TRUE`,
    order = Prisma.empty,
    personId,
    voterProperty,
  }: { range?: Sql; order?: Sql; personId?: string; voterProperty?: string },
): Promise<IdeaRow[]> {
  const value = voterProperty ? voterValueOf('idea', site, sql`ideas.id`, voterProperty) : sql`NULL::float8`;
  // OFFSET 0 keeps Postgres from working the sum out once for each place that names it.
  const fence = voterProperty ? sql`OFFSET 0` : Prisma.empty;
  return queryDirect(
    db,
    sql`
    SELECT id, ${selectFields(['siteId', 'title', 'description', 'status', 'isPublic', 'tags', 'upvotes', 'downvotes', 'score', 'trend', 'voterValue', 'mergedIntoIdeaId', 'mergedIntoItemId', 'version', 'createdAt', 'updatedAt'])},
      (SELECT json_build_object('id', id, 'name', name, 'anonymous', anonymous) FROM people
        WHERE people.team_id = idea.team_id AND people.id = idea.person_id) AS author,
      (SELECT count(*)::integer FROM comments WHERE idea_id = idea.id AND status = 'published') AS "commentCount",
      (SELECT coalesce(json_agg(json_build_object('id', id, 'name', name, 'mediaType', media_type, 'size', size) ORDER BY id), '[]')
        FROM uploads WHERE idea_id = idea.id) AS attachments,
      (SELECT type::text FROM ${votesOf('idea', site.teamId, sql`idea.id`)} AND vote.person_id = ${personId ?? null}::uuid) AS "ownVote"
    FROM (SELECT ${Prisma.raw(COLUMNS)}, ${value} AS voter_value FROM ideas WHERE ${condition} ${fence}) idea
    WHERE ${range} ${order}`,
  );
}

export async function loadIdea(db: Tx, site: SiteRef, id: string, personId?: string): Promise<IdeaRow> {
  const [row] = await selectIdeas(db, site, sql`${whereSite(site)} AND id = ${id}::uuid`, { personId });
  return orNotFound(row, 'idea');
}

export function listIdeas(
  db: Tx,
  site: SiteRef,
  query: IdeasQuery & { status: readonly IdeaStatus[]; onlyPublic?: boolean },
  personId?: string,
): Promise<Page<IdeaRow>> {
  const { q, tag, status, onlyPublic, mergedInto, voterProperty, cursor, limit } = query;
  const condition = allOf(
    whereSite(site),
    sql`status = ANY(${status}::idea_status[])`,
    onlyPublic && sql`is_public`,
    q && matchesSearch(q),
    tag && sql`tags && ${tag}::text[]`,
    mergedInto &&
      sql`(merged_into_idea_id = ${mergedInto}::uuid OR merged_into_item_id = ${mergedInto}::uuid)`,
  );
  const sort = `-${voterProperty ? 'value' : query.sort}` as const;
  return pageByKey(SORTS, { cursor, limit, sort }, (range, order) =>
    selectIdeas(db, site, condition, { range, order, personId, voterProperty }),
  );
}

export type IdeaCandidate = Pick<Idea, 'id' | 'title' | 'status' | 'score'>;

/** For each search, the public ideas with the most votes that match it. */
export function findIdeaCandidates(
  db: Tx,
  site: SiteRef,
  searches: string[],
  limit: number,
): Promise<IdeaCandidate[]> {
  const isListed = sql`${whereSite(site)} AND is_public`;
  const best = sql`ORDER BY score DESC, id DESC LIMIT ${limit}`;
  // A common word fills its limit among the leading ideas. The index, which would read all its matches, is then not used.
  const selects = searches.map(
    (search) => sql`(
      WITH found AS (SELECT id, title, status, score FROM leading_ideas WHERE ${hasEveryWord(sql`search_text`, search)} ${best})
      SELECT id, title, status, score FROM found UNION ALL (
        SELECT id, title, status::text, score FROM ideas
        WHERE (SELECT count(*) FROM found) < ${limit} AND ${isListed} AND ${matchesSearch(search)} ${best}
      ))`,
  );
  return queryDirect(
    db,
    sql`
    WITH leading_ideas AS MATERIALIZED (
      SELECT id, title, status::text, score, search_text FROM ideas WHERE ${isListed} ORDER BY score DESC, id DESC LIMIT ${8 * limit}
    )
    SELECT DISTINCT id, title, status, score FROM (${Prisma.join(selects, ' UNION ALL ')}) candidates`,
  );
}

const SUBJECT = {
  title: `coalesce(
    (SELECT title FROM ideas WHERE (team_id, id) = (own.team_id, own.idea_id)),
    (SELECT title FROM roadmap_items WHERE (team_id, id) = (own.team_id, own.item_id)))`,
  ideaId: 'idea_id',
  itemId: 'item_id',
  createdAt: 'created_at',
};

/** The team can record a vote, or merge one, onto an idea that the voter may not see. */
const IS_SUBJECT_SEEN = `(idea_id IS NULL OR (
  SELECT is_public OR (status IN ('pending', 'declined') AND ideas.person_id = own.person_id) FROM ideas
  WHERE (team_id, id) = (own.team_id, own.idea_id)))`;

export const IDEA_ACTIVITY: ActivitySource[] = [
  {
    type: 'idea',
    permission: 'ideas:read',
    from: 'ideas',
    columns: {
      id: 'id',
      title: 'title',
      text: 'description',
      details: "jsonb_build_object('status', status)",
      ideaId: 'id',
      createdAt: 'created_at',
    },
  },
  {
    type: 'comment',
    permission: 'ideas:read',
    ownColumns: {
      title: `CASE WHEN ${IS_SUBJECT_SEEN} THEN ${SUBJECT.title} END`,
      ideaId: `CASE WHEN ${IS_SUBJECT_SEEN} THEN idea_id END`,
    },
    from: 'comments own',
    columns: { ...SUBJECT, id: 'id', text: 'body', details: "jsonb_build_object('status', status)" },
  },
  {
    type: 'follow',
    permission: 'ideas:read',
    whereOwn: IS_SUBJECT_SEEN,
    from: 'follows own',
    columns: { ...SUBJECT, id: 'id', text: "CASE WHEN following THEN 'following' ELSE 'stopped' END" },
  },
  {
    type: 'vote',
    permission: 'ideas:read',
    whereOwn: IS_SUBJECT_SEEN,
    from: `(
      SELECT team_id, person_id, idea_id, NULL::uuid AS item_id, type, created_at FROM idea_votes
      UNION ALL SELECT team_id, person_id, NULL, item_id, type, created_at FROM votes) own`,
    columns: { ...SUBJECT, id: 'coalesce(idea_id, item_id)', text: 'type' },
  },
];
