import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { allOf, whereSite, sql } from '../../platform/database/sql.js';
import type { ChangeKind, FieldChange } from '../../roadmap/items/item-change.js';
import { itemMatchesSearch } from '../../roadmap/items/item-search.store.js';

export interface ChangeRow {
  id: string;
  itemId: string;
  version: number;
  kind: ChangeKind;
  fields: FieldChange[];
  createdAt: Date;
}

/** The ids of a site's items, including hidden ones, in which a reader would see the words of `text`. */
export async function searchItemIds(db: Tx, site: SiteRef, text: string): Promise<Set<string>> {
  const rows = await db.$queryRaw<Array<{ id: string }>>`
    SELECT id FROM roadmap_items WHERE ${whereSite(site)} AND removed_at IS NULL AND ${itemMatchesSearch(text, 'public')}`;
  return new Set(rows.map(({ id }) => id));
}

/** Newest first. */
export function listChanges(
  db: Tx,
  site: SiteRef,
  itemIds: string[],
  limit: number,
  since?: Date,
): Promise<ChangeRow[]> {
  return db.$queryRaw<ChangeRow[]>`
    SELECT id, item_id AS "itemId", version, kind, fields, created_at AS "createdAt" FROM roadmap_changes
    WHERE ${allOf(whereSite(site), since && sql`created_at > ${since}`)} AND item_id = ANY(${itemIds}::uuid[])
    ORDER BY id DESC LIMIT ${limit}`;
}
