import { stringify } from 'safe-stable-stringify';
import type { PostDetails } from '../../format/featurebase/post-stats.js';
import { KIB } from '../../format/limits.js';
import type { Item } from '../../format/roadmap/item.js';
import { sha256 } from '../../platform/hash.js';

export const ITEM_SOURCES = ['synced', 'manual'] as const;
export type ItemSource = (typeof ITEM_SOURCES)[number];

/** How many items are loaded or written in one step, so that no step holds the event loop or much memory. */
export const ITEM_BATCH = { count: 100, bytes: 128 * KIB };

/** What the team has set in Copper. No sync or import changes it. */
export interface ItemPlanning {
  assigneeId: string | null;
  category: string | null;
  targetDate: string | null;
}

export interface StoredItem<Instant = Date> extends Item, ItemPlanning {
  id: string;
  siteId: string;
  source: ItemSource;
  summary: string;
  upvotes: number | null;
  upstreamDetails: PostDetails | null;
  importedVotes: number | null;
  version: number;
  createdAt: Instant;
  updatedAt: Instant;
  removedAt: Instant | null;
}

/** The team's own category, or else the one in Featurebase. */
export const categoryOf = ({
  category,
  upstream,
}: Pick<StoredItem, 'category' | 'upstream'>): string | null => category ?? upstream?.category ?? null;

/** The team's own target date, or else the ETA in Featurebase. */
export const targetDateOf = ({
  targetDate,
  upstream,
}: Pick<StoredItem, 'targetDate' | 'upstream'>): string | null => targetDate ?? upstream?.eta ?? null;

export type ListedItem<Instant = Date> = Omit<StoredItem<Instant>, 'description'>;

/** Enough of an item to tell whether it has changed. */
export interface IndexEntry {
  id: string;
  slug: string;
  source: ItemSource;
  contentHash: string;
  upstreamId: string | null;
  importedVotes: number | null;
  isRemoved: boolean;
  descriptionBytes: number;
}

export type ItemIndex = Map<string, IndexEntry>;

/** About how many bytes an item takes. */
export function sizeOfItem({
  description,
  title,
  tags,
}: Pick<Item, 'description' | 'title' | 'tags'>): number {
  return tags.reduce((sum, tag) => sum + tag.length, description.length + title.length);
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
    // A public item has the hash that version 0.1.0 stored for it.
    ...(item.private ? ['private'] : []),
  ];
  return sha256(stringify([fields, upstream ?? null]) + description);
}

export function isUnchanged(stored: IndexEntry, item: Item): boolean {
  const votes = item.importedVotes ?? stored.importedVotes;
  return votes === stored.importedVotes && stored.contentHash === hashItem(item);
}
