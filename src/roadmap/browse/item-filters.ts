import { IntersectionType } from '@nestjs/swagger';
import { LIMITS } from '../../format/limits.js';
import { PRIORITIES, STATUSES, type Priority, type Status } from '../../format/roadmap/item.js';
import { readNumber } from '../../format/values/scalars.js';
import { isUuid, MAX_SLUG_LENGTH } from '../../platform/access/reference.js';
import { bothDirections } from '../../platform/database/keyset.js';
import { Input } from '../../platform/http/input.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { ITEM_SOURCES, type ItemSource } from '../items/stored-item.js';

export const ITEM_SORTS = [
  'date',
  'updatedAt',
  'createdAt',
  'title',
  'status',
  'priority',
  'phase',
  'rank',
  'targetDate',
  'upvotes',
] as const;
export type ItemSort = (typeof ITEM_SORTS)[number];

const REMOVAL_FILTERS = ['false', 'true', 'any'] as const;

const PHASE = {
  schema: { type: 'string' },
  normalize: (text: string) => readNumber(text) ?? text,
  findError: (value: unknown) => typeof value !== 'number' && value !== 'none' && 'must be a number or none',
};

const ASSIGNEE = {
  schema: { type: 'string' },
  normalize: (text: string) => text.toLowerCase(),
  findError: (value: unknown) =>
    !(typeof value === 'string' && (value === 'none' || isUuid(value))) &&
    "must be a member's user id or none",
};

/** An item must pass every filter, and passes one by having any of its values. */
export class ItemFilters {
  @Input.text({ max: MAX_SLUG_LENGTH, query: 'list', description: 'Slugs or ids.' }) site?: string[];
  @Input.oneOf(STATUSES, { query: 'list' }) status?: Status[];
  @Input.oneOf(PRIORITIES, { query: 'list' }) priority?: Priority[];
  @Input.custom(PHASE, { query: 'list', description: 'Numbers, or `none`.' }) phase?: Array<number | 'none'>;
  @Input.text({ max: 10 * LIMITS.tagCharacters, query: 'repeated' }) tag?: string[];
  @Input.oneOf(ITEM_SOURCES, { query: 'list' }) source?: ItemSource[];
  @Input.custom(ASSIGNEE, { query: 'list', description: "Members' user ids, or `none`." })
  assignee?: string[];
  @Input.text({ max: LIMITS.tagCharacters, query: 'repeated' }) category?: string[];
  @Input.day({ query: 'one', description: 'The target date is this day or an earlier one.' }) dueBy?: string;
  @Input.day({ query: 'one', description: 'The date or the target date is this day or a later one.' })
  scheduledFrom?: string;
  @Input.day({ query: 'one', description: 'The date or the target date is this day or an earlier one.' })
  scheduledUntil?: string;
  @Input.text({ max: LIMITS.slugCharacters, query: 'repeated' }) slug?: string[];
  @Input.text({ max: LIMITS.tagCharacters, query: 'list', description: 'The id of a post in Featurebase.' })
  upstreamId?: string[];
  @Input.text({
    max: LIMITS.titleCharacters,
    query: 'repeated',
    description: 'The status as its source writes it.',
  })
  sourceStatus?: string[];
  @Input.boolean({
    query: 'one',
    description: 'Only posts that are pinned in Featurebase, or only other items.',
  })
  pinned?: boolean;
  @Input.boolean({ query: 'one', description: 'Only private items, or only the others.' }) private?: boolean;

  @Input.text({
    min: 0,
    max: 200,
    query: 'one',
    description:
      'Words of the title, slug, tags or description, in any order. Letter case and accents do not matter.',
  })
  q?: string;

  @Input.instant({ query: 'one', description: 'Changed at or after this time.' }) modifiedSince?: Date;

  @Input.oneOf(REMOVAL_FILTERS, {
    query: 'one',
    description: '`true`: only removed items. `any`: both kinds.',
  })
  removed: (typeof REMOVAL_FILTERS)[number] = 'false';
}

export class ItemsQuery extends IntersectionType(ItemFilters, PageQuery) {
  @Input.oneOf(bothDirections(ITEM_SORTS), {
    query: 'one',
    description:
      "`-date` by default. `-rank` is the board's order, and `upvotes` are those in Featurebase. Empty values come last.",
  })
  sort: ItemSort | `-${ItemSort}` = '-date';
}
