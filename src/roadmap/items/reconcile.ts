import type { Item } from '../../format/roadmap/item.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { type ItemEdit, removalOf } from './item-change.js';
import { loadItemsById } from './items.store.js';
import { hashItem, type IndexEntry, type ItemIndex, type ItemSource } from './stored-item.js';

/** How one source's items differ from what is stored. */
export interface Reconciliation {
  source: ItemSource;
  /** New, changed or returning. */
  toWrite: Array<{ item: Item; stored: IndexEntry | undefined }>;
  unchanged: Item[];
  /** Their slug belongs to a live item of the other source, which stays. */
  conflicts: Item[];
  /** Live items of this source that were not named. */
  missing: IndexEntry[];
}

/** `present` holds every slug that was named, also those of unreadable entries. */
export function reconcile(
  index: ItemIndex,
  source: ItemSource,
  items: Item[],
  present: { has(slug: string): boolean },
): Reconciliation {
  const missing = [...index.values()].filter(
    (each) => each.source === source && !each.isRemoved && !present.has(each.slug),
  );
  const result: Reconciliation = { source, toWrite: [], unchanged: [], conflicts: [], missing };
  for (const item of items) {
    const stored = index.get(item.slug);
    const isLive = stored !== undefined && !stored.isRemoved;
    if (isLive && stored.source !== source) result.conflicts.push(item);
    else if (isLive && stored.contentHash === hashItem(item)) result.unchanged.push(item);
    else result.toWrite.push({ item, stored });
  }
  return result;
}

/** Loads only the items that change, for their history. */
export async function toEdits(
  tx: Tx,
  site: SiteRef,
  { source, toWrite, missing }: Reconciliation,
): Promise<ItemEdit[]> {
  const ids = [...toWrite.flatMap(({ stored }) => stored?.id ?? []), ...missing.map(({ id }) => id)];
  const loaded = await loadItemsById(tx, site, ids);
  return [
    ...toWrite.map(({ item, stored }) => ({
      before: loaded.get(stored?.id ?? '') ?? null,
      after: item,
      source,
      isRemoved: false,
    })),
    ...missing.flatMap(({ id }) => loaded.get(id) ?? []).map(removalOf),
  ];
}
