import { z } from 'zod';
import { PRIORITIES, STATUSES } from '../../format/roadmap/item.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { pageByKey, SORT_VALUE, type SortKey } from '../../platform/database/keyset.js';
import { allOf, sql, type Sql } from '../../platform/database/sql.js';
import { POSITION, type Page } from '../../platform/http/pagination.js';
import type { SiteFilter } from '../../sites/site-filter.js';
import { inSites } from '../../sites/sites.store.js';
import { itemMatchesSearch } from '../items/item-search.store.js';
import { listedColumns, type ItemRow } from '../items/items.store.js';
import { type ListedItem, targetDateOf } from '../items/stored-item.js';
import { RANK } from '../planning/planning.store.js';
import { ItemFilters, ItemsQuery, type ItemSort } from './item-filters.js';

type ListRow = ItemRow<ListedItem<string>>;
type SortedRow = ListRow & { sortTitle: string; rank?: string };

/** Times stay text, because parsing them and writing them out again is a sixth of a page's cost. */
const COLUMNS = listedColumns((column) => `${column}::text`);

/** Postgres writes `2026-03-10 09:00:00.25+00`, because every connection is in UTC. */
const toIsoText = (text: string) =>
  `${text.slice(0, 10)}T${text.slice(11, 19)}.${text.slice(20, -3).padEnd(3, '0')}Z`;

function withIsoTimes(row: SortedRow): SortedRow {
  row.createdAt = toIsoText(row.createdAt);
  row.updatedAt = toIsoText(row.updatedAt);
  row.removedAt &&= toIsoText(row.removedAt);
  return row;
}

/** The team's own value, or else the one in Featurebase, as `categoryOf` and `targetDateOf` give them. */
export const CATEGORY = Prisma.raw("coalesce(category, upstream ->> 'category')");
export const TARGET_DATE = "coalesce(target_date, (upstream ->> 'eta')::date)";

/** Those up to `phase` have an index on the team, the column and the id. The others have none, which would slow syncs. */
const SORTS = {
  date: {
    column: 'item.date',
    type: 'date',
    value: SORT_VALUE.day,
    valueOf: (row) => row.date,
    isNullable: true,
  },
  updatedAt: {
    column: 'item.updated_at',
    type: 'timestamptz',
    value: SORT_VALUE.instant,
    valueOf: (row) => row.updatedAt,
  },
  createdAt: { column: 'item.id', type: 'uuid', value: POSITION.id, valueOf: (row) => row.id },
  title: { column: 'item.sort_title', type: 'text', value: SORT_VALUE.text, valueOf: (row) => row.sortTitle },
  status: {
    column: 'item.status',
    type: 'item_status',
    value: z.enum(STATUSES),
    valueOf: (row) => row.status,
  },
  priority: {
    column: 'item.priority',
    type: 'item_priority',
    value: z.enum(PRIORITIES),
    valueOf: (row) => row.priority,
    isNullable: true,
  },
  phase: {
    column: 'item.phase',
    type: 'float8',
    value: z.number(),
    valueOf: (row) => row.phase,
    isNullable: true,
  },
  rank: { column: RANK, type: 'text', value: SORT_VALUE.text, valueOf: (row) => row.rank ?? '' },
  targetDate: {
    column: TARGET_DATE,
    type: 'date',
    value: SORT_VALUE.day,
    valueOf: (row) => targetDateOf(row),
    isNullable: true,
  },
  upvotes: {
    column: '(CASE WHEN upstream IS NOT NULL THEN upvotes END)',
    type: 'integer',
    value: POSITION.number,
    valueOf: (row) => (row.upstream ? row.upvotes : null),
    isNullable: true,
  },
} satisfies Record<ItemSort, SortKey<SortedRow>>;

/** The benchmark measures this list, so it bypasses Prisma. */
export function listItems(db: Tx, sites: SiteFilter, query: ItemsQuery): Promise<Page<ListRow>> {
  const matching = itemsMatching(sites, query);
  const rank = query.sort.endsWith('rank') ? Prisma.raw(`, ${RANK} AS rank`) : Prisma.empty;
  return pageByKey(SORTS, query, async (range, orderAndLimit) => {
    const rows = await queryDirect<SortedRow>(
      db,
      sql`
      SELECT ${COLUMNS}, sort_title AS "sortTitle"${rank}
      FROM roadmap_items item WHERE ${allOf(matching, range)} ${orderAndLimit}`,
    );
    return rows.map(withIsoTimes);
  });
}

const BY_REMOVAL = { false: sql`removed_at IS NULL`, true: sql`removed_at IS NOT NULL`, any: sql`TRUE` };

export function itemsMatching(sites: SiteFilter, filters: ItemFilters): Sql {
  const { status, priority, phase, tag, source, q, modifiedSince, removed } = filters;
  // A tag may itself hold a comma, so "a,b" is tried both whole and as a list.
  const tags = tag?.flatMap((each) => [each, ...each.split(',').map((part) => part.trim())]);
  return allOf(
    inSites(sites),
    BY_REMOVAL[removed],
    status && isOneOf(sql`status`, status, sql`item_status`),
    priority && isOneOf(sql`priority`, priority, sql`item_priority`),
    phase && inPhases(phase),
    source && isOneOf(sql`source`, source, sql`item_source`),
    filters.private !== undefined && sql`private = ${filters.private}`,
    planningMatches(filters),
    filters.slug && isOneOf(sql`slug`, filters.slug, sql`text`),
    filters.upstreamId && isOneOf(sql`upstream ->> 'id'`, filters.upstreamId, sql`text`),
    filters.sourceStatus && isOneOf(sql`source_status`, filters.sourceStatus, sql`text`),
    filters.pinned !== undefined &&
      sql`(upstream IS NOT NULL AND (upstream_details -> 'pinned' = 'true') IS TRUE) = ${filters.pinned}`,
    tags && sql`tags && ${[...new Set(tags)]}::text[]`,
    modifiedSince && sql`updated_at >= ${modifiedSince}`,
    q && itemMatchesSearch(q),
  );
}

function planningMatches({ assignee, category, dueBy, scheduledFrom, scheduledUntil }: ItemFilters): Sql {
  const targetDate = Prisma.raw(TARGET_DATE);
  return allOf(
    assignee && sql`coalesce(assignee_id::text, 'none') = ANY(${assignee}::text[])`,
    category && isOneOf(CATEGORY, category, sql`text`),
    dueBy && sql`${targetDate} <= ${dueBy}::date`,
    scheduledFrom && sql`greatest(date, ${targetDate}) >= ${scheduledFrom}::date`,
    scheduledUntil && sql`least(date, ${targetDate}) <= ${scheduledUntil}::date`,
  );
}

function inPhases(phases: Array<number | 'none'>): Sql {
  const numbers = phases.filter((phase) => phase !== 'none').map(String);
  const numbered = numbers.length > 0 ? isOneOf(sql`phase`, numbers, sql`float8`) : sql`FALSE`;
  return phases.includes('none') ? sql`(phase IS NULL OR ${numbered})` : numbered;
}

/** Uses `IN` and not `ANY`, because Postgres plans a list of one as an equality, which an index can serve in order. */
function isOneOf(column: Sql, values: string[], type: Sql): Sql {
  return sql`${column} IN (${Prisma.join(values.map((value) => sql`${value}::${type}`))})`;
}
