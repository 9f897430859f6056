import { taskCounts } from '../../format/roadmap/item.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { inBatches } from '../../platform/batches.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { queryDirect, queryPrepared } from '../../platform/database/direct-query.js';
import { allOf, whereSite, sql, type Sql } from '../../platform/database/sql.js';
import {
  type IndexEntry,
  ITEM_BATCH,
  type ItemIndex,
  type ListedItem,
  type StoredItem,
} from './stored-item.js';

type ItemSize = Pick<IndexEntry, 'id' | 'descriptionBytes'>;

export type ItemRow<Shape = ListedItem> = Omit<Shape, 'tasks'> & {
  tasksTotal: number;
  tasksCompleted: number;
};

/** Every column of an item except its description. `instant` gives the expression that reads a time. */
export const listedColumns = (instant: (column: string) => string): Sql =>
  Prisma.raw(`
  id, site_id AS "siteId", source, slug, title, status, source_status AS "sourceStatus",
  to_char(date, 'YYYY-MM-DD') AS date, priority, phase, tags, summary, upstream, upvotes, private,
  upstream_details AS "upstreamDetails", assignee_id AS "assigneeId", category,
  to_char(target_date, 'YYYY-MM-DD') AS "targetDate",
  imported_votes AS "importedVotes", tasks_total AS "tasksTotal", tasks_completed AS "tasksCompleted",
  version, ${instant('created_at')} AS "createdAt", ${instant('updated_at')} AS "updatedAt",
  ${instant('removed_at')} AS "removedAt"`);

export const LISTED_COLUMNS = listedColumns((column) => column);

export function withTasks<Row extends ItemRow<object>>(row: Row) {
  return Object.assign(row, { tasks: taskCounts(row.tasksTotal, row.tasksCompleted) });
}

export const loadItemsBySlug = (tx: Tx, site: SiteRef, slugs: string[]): Promise<StoredItem[]> =>
  loadItems(tx, site, sql`slug = ANY(${slugs}::text[])`);

export async function loadItemsById(tx: Tx, site: SiteRef, ids: string[]): Promise<Map<string, StoredItem>> {
  const items = ids.length === 0 ? [] : await loadItems(tx, site, sql`id = ANY(${ids}::uuid[])`);
  return new Map(items.map((item) => [item.id, item]));
}

/** Loads whole items a batch at a time, because all of a site's descriptions may be too large to hold at once. */
export async function* loadItemBatches(
  tx: Tx,
  site: SiteRef,
  items: Iterable<ItemSize>,
): AsyncGenerator<StoredItem[]> {
  for (const batch of inBatches(items, { ...ITEM_BATCH, sizeOf: (item) => item.descriptionBytes })) {
    const ids = batch.map(({ id }) => id);
    yield [...(await loadItemsById(tx, site, ids)).values()];
  }
}

async function loadItems(tx: Tx, site: SiteRef, condition: Sql): Promise<StoredItem[]> {
  const rows = await queryDirect<ItemRow<StoredItem>>(
    tx,
    sql`SELECT ${LISTED_COLUMNS}, description FROM roadmap_items WHERE ${allOf(whereSite(site), condition)} ORDER BY slug`,
  );
  return rows.map(withTasks);
}

/** The ids and description sizes of the given items, or else of all live ones, in the order of their slugs. */
export function loadItemSizes(tx: Tx, site: SiteRef, ids?: string[]): Promise<ItemSize[]> {
  return queryDirect(
    tx,
    sql`
      SELECT id, octet_length(description) AS "descriptionBytes" FROM roadmap_items
      WHERE ${whereSite(site)} AND ${ids ? sql`id = ANY(${ids}::uuid[])` : sql`removed_at IS NULL`} ORDER BY slug`,
  );
}

/** All of a site's items by slug, including removed ones, without their text. */
export async function loadIndex(tx: Tx, site: SiteRef): Promise<ItemIndex> {
  const entries = await queryPrepared<IndexEntry>(
    tx,
    sql`
      SELECT id, slug, source, content_hash AS "contentHash", removed_at IS NOT NULL AS "isRemoved",
        upstream ->> 'id' AS "upstreamId", imported_votes AS "importedVotes",
        octet_length(description) AS "descriptionBytes"
      FROM roadmap_items WHERE ${whereSite(site)}`,
  );
  return new Map(entries.map((entry) => [entry.slug, entry]));
}
