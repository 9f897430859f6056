import { stringify } from 'safe-stable-stringify';
import type { Item } from '../../format/roadmap/item.js';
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
