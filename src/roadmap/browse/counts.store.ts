import type { Priority, Status } from '../../format/roadmap/item.js';
import type { Tx } from '../../platform/database/database.js';
import { sql } from '../../platform/database/sql.js';
import type { SiteFilter } from '../../sites/site-filter.js';
import type { ItemSource } from '../items/stored-item.js';
import { CATEGORY, itemsMatching } from './browse.store.js';
import type { ItemFilters } from './item-filters.js';

export const MAX_TAGS = 1_000;

/** The items that share one value of one field. The other fields are `null`. */
export interface ItemGroup {
  /** The same for the same field and value. */
  key: string;
  field: 'status' | 'priority' | 'phase' | 'site' | 'source' | 'category';
  status: Status | null;
  priority: Priority | null;
  phase: number | null;
  siteId: string | null;
  source: ItemSource | null;
  category: string | null;
  items: number;
  completedItems: number;
  tasksTotal: number;
  tasksCompleted: number;
}

const VALUE = sql`field, status, priority, phase, source, "siteId", category`;

/** Groups by every field in one pass over the items. */
export function groupItems(db: Tx, sites: SiteFilter, filters: ItemFilters): Promise<ItemGroup[]> {
  return db.$queryRaw<ItemGroup[]>`
    SELECT ${VALUE}, ROW(${VALUE})::text AS key, items, "completedItems", "tasksTotal", "tasksCompleted" FROM (
      SELECT
        CASE 0 WHEN GROUPING(status) THEN 'status' WHEN GROUPING(priority) THEN 'priority'
          WHEN GROUPING(phase) THEN 'phase' WHEN GROUPING(source) THEN 'source'
          WHEN GROUPING(${CATEGORY}) THEN 'category' ELSE 'site' END AS field,
        status, priority, phase, source, site_id AS "siteId", ${CATEGORY} AS category,
        count(*)::integer AS items, count(*) FILTER (WHERE status = 'completed')::integer AS "completedItems",
        sum(tasks_total)::float8 AS "tasksTotal", sum(tasks_completed)::float8 AS "tasksCompleted"
      FROM roadmap_items WHERE ${itemsMatching(sites, filters)}
      GROUP BY GROUPING SETS (status, priority, phase, source, site_id, ${CATEGORY})
    ) groups`;
}

export interface TagCount {
  tag: string;
  items: number;
}

/** The most used first. */
export function countTags(db: Tx, sites: SiteFilter, filters: ItemFilters): Promise<TagCount[]> {
  return db.$queryRaw<TagCount[]>`
    SELECT tag, count(*)::integer AS items FROM roadmap_items, unnest(tags) tag WHERE ${itemsMatching(sites, filters)}
    GROUP BY tag ORDER BY items DESC, tag COLLATE "C" LIMIT ${MAX_TAGS}`;
}
