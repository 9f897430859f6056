import { LIMITS } from '../../format/limits.js';
import { PRIORITIES, STATUSES, type Priority, type Status } from '../../format/roadmap/item.js';
import { Input } from '../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { categoryOf } from '../../roadmap/items/stored-item.js';
import { toStatus, toStoredStatus } from '../core/hiding.js';
import type { PublicItem } from '../core/visible-items.service.js';

/** Pulse writes `in_progress`. */
export const toPublicStatus = toStoredStatus;
export const PUBLIC_STATUSES = STATUSES.map(toPublicStatus);

/** Takes either spelling, and gives Copper's own. */
export const STATUS_INPUT = {
  schema: { type: 'string', enum: PUBLIC_STATUSES },
  normalize: (text: string) => toStatus(text as Status),
  findError: (value: unknown) =>
    !STATUSES.includes(value as Status) && `must be one of ${PUBLIC_STATUSES.join(', ')}`,
};

/** An item must pass every filter, and passes one by having any of its values. */
@IgnoresUnknownFields()
export class PublicFilters {
  @Input.custom(STATUS_INPUT, { query: 'list' }) status?: Status[];
  @Input.text({ max: LIMITS.tagCharacters, query: 'repeated' }) tag?: string[];
  @Input.text({ max: LIMITS.tagCharacters, query: 'repeated' }) category?: string[];
  @Input.number({ query: 'list', description: 'Milestone numbers, which are phases.' }) milestone?: number[];
  @Input.oneOf(PRIORITIES, { query: 'list' }) priority?: Priority[];
}

export function matchesFilters(
  item: PublicItem,
  { status, tag, category, milestone, priority }: PublicFilters,
): boolean {
  const allows = (wanted: unknown[] | undefined, ...values: unknown[]) =>
    !wanted?.length || values.some((value) => wanted.includes(value));
  return (
    allows(status, item.status) &&
    allows(tag, ...item.tags) &&
    allows(category, categoryOf(item)) &&
    allows(milestone, item.phase) &&
    allows(priority, item.priority)
  );
}
