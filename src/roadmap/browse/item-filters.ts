import { LIMITS } from '../../format/limits.js';
import { PRIORITIES, type Priority, type Status, STATUSES } from '../../format/roadmap/item.js';
import { readNumber } from '../../format/values/scalars.js';
import { LONGEST_SLUG } from '../../platform/access/reference.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { allOf, type Sql, sql } from '../../platform/database/sql.js';
import { Input } from '../../platform/http/input.js';
import { filterSites } from '../../sites/site-filter.js';
import { itemHolds } from '../store/item-search.js';
import { ITEM_SOURCES, type ItemSource } from '../store/stored-item.js';

const BY_REMOVAL = { false: sql`removed_at IS NULL`, true: sql`removed_at IS NOT NULL`, any: sql`TRUE` };

const PHASE = {
  schema: { type: 'string' },
  tidy: (text: string) => readNumber(text) ?? text,
  fault: (value: unknown) => typeof value !== 'number' && value !== 'none' && 'must be a number or none',
};

/** An item must pass every filter, and passes one by having any of its values. */
export class ItemFilters {
  @Input.text({ max: LONGEST_SLUG, query: 'list', description: 'Slugs or ids.' }) site?: string[];
  @Input.oneOf(STATUSES, { query: 'list' }) status?: Status[];
  @Input.oneOf(PRIORITIES, { query: 'list' }) priority?: Priority[];
  @Input.custom(PHASE, { query: 'list', description: 'Numbers, or `none`.' }) phase?: Array<number | 'none'>;
  @Input.text({ max: 10 * LIMITS.tagCharacters, query: 'repeated' }) tag?: string[];
  @Input.oneOf(ITEM_SOURCES, { query: 'list' }) source?: ItemSource[];

  @Input.text({
    min: 0,
    max: 200,
    query: 'one',
    description: 'Part of the title, slug, a tag or the description, in any letter case.',
  })
  q?: string;

  @Input.instant({ query: 'one', description: 'Changed at or after this time.' }) modifiedSince?: Date;

  @Input.oneOf(Object.keys(BY_REMOVAL), {
    query: 'one',
    description: '`true`: only removed items. `any`: both kinds.',
  })
  removed: keyof typeof BY_REMOVAL = 'false';
}

export async function itemsMatching(db: Tx, scope: TeamScope, filters: ItemFilters): Promise<Sql> {
  const { site, status, priority, phase, tag, source, q, modifiedSince, removed } = filters;
  // A tag may itself hold a comma, so "a,b" is tried both whole and as a list.
  const tags = tag?.flatMap((each) => [each, ...each.split(',').map((part) => part.trim())]);
  return allOf(
    (await filterSites(db, scope, site)).sql,
    BY_REMOVAL[removed],
    status && isOneOf(sql`status`, status, sql`item_status`),
    priority && isOneOf(sql`priority`, priority, sql`item_priority`),
    phase && inPhases(phase),
    source && isOneOf(sql`source`, source, sql`item_source`),
    tags && sql`tags && ${[...new Set(tags)]}::text[]`,
    modifiedSince && sql`updated_at >= ${modifiedSince}`,
    q && itemHolds(q),
  );
}

function inPhases(phases: Array<number | 'none'>): Sql {
  const numbers = phases.filter((phase) => phase !== 'none').map(String);
  const numbered = numbers.length > 0 ? isOneOf(sql`phase`, numbers, sql`float8`) : sql`FALSE`;
  return phases.includes('none') ? sql`(phase IS NULL OR ${numbered})` : numbered;
}

/** `IN`, because Postgres plans a list of one as an equality, which an index can follow in order. */
function isOneOf(column: Sql, values: string[], type: Sql): Sql {
  return sql`${column} IN (${Prisma.join(values.map((value) => sql`${value}::${type}`))})`;
}
