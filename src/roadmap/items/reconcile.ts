import type { Item } from '../../format/roadmap/item.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { inBatches } from '../../platform/batches.js';
import { forEachInSlices } from '../../platform/concurrency/time-slices.js';
import type { Tx } from '../../platform/database/database.js';
import { type ItemEdit, removalOf } from './item-change.js';
import { loadItemsById } from './items.store.js';
import {
  isUnchanged,
  ITEM_BATCH,
  type IndexEntry,
  type ItemIndex,
  type ItemSource,
  sizeOfItem,
} from './stored-item.js';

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
export async function reconcile(
  index: ItemIndex,
  source: ItemSource,
  items: Item[],
  present: { has(slug: string): boolean },
): Promise<Reconciliation> {
  return {
    source,
    ...(await reconcileItems(index, source, items)),
    missing: findMissing(index, source, present),
  };
}

export function findMissing(
  index: ItemIndex,
  source: ItemSource,
  present: { has(slug: string): boolean },
): IndexEntry[] {
  return [...index.values()].filter(
    (each) => each.source === source && !each.isRemoved && !present.has(each.slug),
  );
}

type ItemComparison = Pick<Reconciliation, 'toWrite' | 'unchanged' | 'conflicts'>;

export async function reconcileItems(
  index: ItemIndex,
  source: ItemSource,
  items: Item[],
): Promise<ItemComparison> {
  const result: ItemComparison = { toWrite: [], unchanged: [], conflicts: [] };
  await forEachInSlices(items, (item) => {
    const stored = index.get(item.slug);
    const isLive = stored !== undefined && !stored.isRemoved;
    if (isLive && stored.source !== source) result.conflicts.push(item);
    else if (isLive && isUnchanged(stored, item)) result.unchanged.push(item);
    else result.toWrite.push({ item, stored });
  });
  return result;
}

/** Loads only the items that change, for their history, and only a batch of them at a time. */
export async function* editsOf(
  tx: Tx,
  site: SiteRef,
  { source, toWrite, missing }: Pick<Reconciliation, 'source' | 'toWrite' | 'missing'>,
): AsyncGenerator<ItemEdit[]> {
  const entries = [...toWrite, ...missing.map((stored) => ({ item: null, stored }))];
  const sizeOf = ({ item, stored }: (typeof entries)[number]) =>
    (item ? sizeOfItem(item) : 0) + (stored?.descriptionBytes ?? 0);
  for (const batch of inBatches(entries, { ...ITEM_BATCH, sizeOf })) {
    const loaded = await loadItemsById(
      tx,
      site,
      batch.flatMap(({ stored }) => stored?.id ?? []),
    );
    yield batch.flatMap(({ item, stored }): ItemEdit | [] => {
      const before = loaded.get(stored?.id ?? '') ?? null;
      if (!item) return before ? removalOf(before) : [];
      const importedVotes = item.importedVotes ?? before?.importedVotes;
      return { before, after: { ...item, importedVotes }, source, isRemoved: false };
    });
  }
}
