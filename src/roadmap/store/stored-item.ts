import { stringify } from 'safe-stable-stringify';
import { type Item, taskCounts } from '../../format/roadmap/item.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { queryPrepared } from '../../platform/database/direct.js';
import { allOf, ofSite, type Sql, sql } from '../../platform/database/sql.js';
import { sha256 } from '../../platform/hash.js';

export const ITEM_SOURCES = ['synced', 'manual'] as const;
export type ItemSource = (typeof ITEM_SOURCES)[number];

export interface StoredItem extends Item {
  id: string;
  siteId: string;
  source: ItemSource;
  summary: string;
  upvotes: number | null;
  version: number;
  createdAt: Date;
  updatedAt: Date;
  removedAt: Date | null;
}

export type ListedItem = Omit<StoredItem, 'description'>;

export type ItemRow<Shape = ListedItem> = Omit<Shape, 'tasks'> & {
  tasksTotal: number;
  tasksCompleted: number;
};

/** Every column of an item but its description, from `roadmap_items item`. */
export const LISTED_COLUMNS = sql`
  id, site_id AS "siteId", source, slug, title, status, source_status AS "sourceStatus",
  to_char(date, 'YYYY-MM-DD') AS date, priority, phase, tags, summary, upstream, upvotes,
  tasks_total AS "tasksTotal", tasks_completed AS "tasksCompleted",
  version, created_at AS "createdAt", updated_at AS "updatedAt", removed_at AS "removedAt"`;

export function withTasks<Row extends ItemRow>(row: Row) {
  return Object.assign(row, { tasks: taskCounts(row.tasksTotal, row.tasksCompleted) });
}

export async function loadItems(tx: Tx, site: SiteRef, condition: Sql): Promise<StoredItem[]> {
  const rows = await tx.$queryRaw<Array<ItemRow<StoredItem>>>`
    SELECT ${LISTED_COLUMNS}, description FROM roadmap_items item WHERE ${allOf(ofSite(site), condition)} ORDER BY slug`;
  return rows.map(withTasks);
}

export async function loadItemsById(tx: Tx, site: SiteRef, ids: string[]): Promise<Map<string, StoredItem>> {
  const items = ids.length === 0 ? [] : await loadItems(tx, site, sql`id = ANY(${ids}::uuid[])`);
  return new Map(items.map((item) => [item.id, item]));
}

/** Enough of an item to tell whether it has changed. */
export interface IndexEntry {
  id: string;
  slug: string;
  source: ItemSource;
  contentHash: string;
  upstreamId: string | null;
  isRemoved: boolean;
}

export type ItemIndex = Map<string, IndexEntry>;

/** All of a site's items by slug, removed ones too, without their text. */
export async function loadIndex(tx: Tx, site: SiteRef): Promise<ItemIndex> {
  const entries = await queryPrepared<IndexEntry>(
    tx,
    sql`
    SELECT id, slug, source, content_hash AS "contentHash", removed_at IS NOT NULL AS "isRemoved",
      upstream ->> 'id' AS "upstreamId"
    FROM roadmap_items WHERE ${ofSite(site)}`,
  );
  return new Map(entries.map((entry) => [entry.slug, entry]));
}

export function hashItem(item: Item): string {
  const { slug, title, status, sourceStatus, date, priority, phase, tags, tasks, upstream, description } =
    item;
  const fields = [
    slug,
    title,
    status,
    sourceStatus,
    date,
    priority,
    phase,
    tags,
    tasks.total,
    tasks.completed,
  ];
  return sha256(stringify([fields, upstream ?? null]) + description);
}
