import { z } from 'zod';
import { voterValueOf } from '../../ideas/votes/votes.store.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { pageByKey, type SortKey } from '../../platform/database/keyset.js';
import { allOf, sql, whereSite } from '../../platform/database/sql.js';
import type { Page, PageQuery } from '../../platform/http/pagination.js';
import { itemMatchesSearch } from '../../roadmap/items/item-search.store.js';
import type { Hideable } from '../core/hiding.js';
import { PortalItemDto, PublicVotesDto } from './vote.dto.js';

type RankedRow = Omit<PortalItemDto, 'hiddenBy'> & Hideable;

const SORTS = {
  votes: {
    column: 'coalesce(tally.upvotes - tally.downvotes, 0) + item.imported_votes::bigint',
    type: 'bigint',
    value: z.int(),
    valueOf: ({ upvotes, downvotes, importedVotes }) => upvotes - downvotes + importedVotes,
  },
  value: {
    column: 'voter_value',
    type: 'float8',
    value: z.number(),
    valueOf: ({ voterValue }) => voterValue,
  },
} satisfies Record<string, SortKey<RankedRow>>;

export function listItemsByVotes(
  db: Tx,
  site: SiteRef,
  {
    q,
    itemId,
    voterProperty,
    cursor,
    limit,
  }: PageQuery & { q?: string; itemId?: string; voterProperty?: string },
): Promise<Page<RankedRow>> {
  const value = voterProperty
    ? voterValueOf('item', site, sql`roadmap_items.id`, voterProperty)
    : sql`NULL::float8`;
  return pageByKey(
    SORTS,
    { cursor, limit, sort: voterProperty ? '-value' : '-votes' },
    (range, orderAndLimit) => db.$queryRaw<RankedRow[]>`
      SELECT id, title, status, tags, private, coalesce(tally.upvotes, 0) AS upvotes,
        coalesce(downvotes, 0) AS downvotes, imported_votes AS "importedVotes", voter_value AS "voterValue"
      FROM (
        SELECT team_id, id, title, status, tags, private, coalesce(imported_votes, 0) AS imported_votes, ${value} AS voter_value
        FROM roadmap_items
        WHERE ${allOf(whereSite(site), q && itemMatchesSearch(q), itemId && sql`id = ${itemId}::uuid`)} AND removed_at IS NULL OFFSET 0
      ) item LEFT JOIN vote_tallies tally ON (tally.team_id, tally.item_id) = (item.team_id, item.id)
      WHERE ${range} ${orderAndLimit}`,
  );
}

type ItemVotes = PublicVotesDto & { id: string };

/** Each item's count and the visitor's own vote. They are read in one statement, so that the two agree. */
export function listItemVotes(db: Tx, { teamId, siteId }: SiteRef, personId: string): Promise<ItemVotes[]> {
  return db.$queryRaw<ItemVotes[]>`
    SELECT tally.item_id AS id, upvotes - downvotes AS vote_count, own.type AS user_vote
    FROM vote_tallies tally LEFT JOIN votes own
      ON (own.team_id, own.item_id, own.person_id) = (tally.team_id, tally.item_id, ${personId}::uuid)
    WHERE tally.team_id = ${teamId}::uuid AND tally.site_id = ${siteId}::uuid`;
}
