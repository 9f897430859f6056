import type { Status } from '../../format/roadmap/item.js';
import type { Row } from '../../platform/database/database.js';
import { foldCase } from '../../platform/database/folded-text.js';

export const HIDING_REASONS = ['item', 'status', 'tag', 'private'] as const;
export type HidingReason = (typeof HIDING_REASONS)[number];

export interface HidingRules {
  hiddenItemIds: string[];
  hiddenStatuses: Status[];
  hiddenTags: string[];
}

export interface Hideable {
  id: string;
  status: Status | Row.RoadmapItem['status'];
  tags: string[];
  private: boolean;
}

export const WITH_HIDEABLE_ITEM = { item: { select: { id: true, status: true, tags: true, private: true } } };

export type WhyHidden = (item: Hideable) => HidingReason | null;

/** Prisma's names for enum values cannot hold a hyphen. */
export const toStatus = (status: Hideable['status']): Status =>
  status === 'in_progress' ? 'in-progress' : status;
export const toStoredStatus = (status: Status): Row.RoadmapItem['status'] =>
  status === 'in-progress' ? 'in_progress' : status;

/**
 * The only place that decides which items are hidden. Tags match in any letter case, because a mismatch would publish
 * an item.
 */
export function hidingBy({ hiddenItemIds, hiddenStatuses, hiddenTags }: HidingRules): WhyHidden {
  const ids = new Set(hiddenItemIds);
  const tags = new Set(hiddenTags.map(foldCase));
  return (item) => {
    if (item.private) return 'private';
    if (ids.has(item.id)) return 'item';
    if (hiddenStatuses.includes(toStatus(item.status))) return 'status';
    return tags.size > 0 && item.tags.some((tag) => tags.has(foldCase(tag))) ? 'tag' : null;
  };
}
