import type { SiteRef } from '../../platform/access/scope.js';
import { Prisma } from '../../platform/database/database.js';
import { escapeLike } from '../../platform/database/folded-text.js';
import { allOf, columnOf, type Sql, sql } from '../../platform/database/sql.js';
import { type DataMode, DIMENSIONS, type EventFilter } from '../events/event.js';
import type { TimeRange } from '../events/time-groups.js';

/** A site's id is unique by itself. Without the team's, Postgres cannot choose the primary key over a better index. */
export const ofSite = ({ siteId }: SiteRef): Sql => sql`site_id = ${siteId}::uuid`;

export const inMode = (mode: DataMode): Sql | false =>
  mode !== 'all' && sql`is_dev = ${mode === 'development'}`;

const COMPARED_FIELDS = [
  ...DIMENSIONS,
  'userId',
  'sessionId',
  'issueId',
  'screenName',
  'metric',
  'phase',
] as const;

export function matching(filter: EventFilter): Sql {
  const { since, before, dataMode, level, trackingId, q } = filter;
  return allOf(
    ofSite(filter),
    since && sql`occurred_at >= ${since.toISOString()}::timestamptz`,
    before && sql`occurred_at < ${before.toISOString()}::timestamptz`,
    inMode(dataMode),
    ...COMPARED_FIELDS.map(
      (field) => filter[field] && sql`${Prisma.raw(columnOf(field))} = ${filter[field]}`,
    ),
    level && sql`level = ANY(${level}::text[])`,
    trackingId && sql`lower(attributes ->> 'tracking_id') = lower(${trackingId})`,
    q && sql`message ILIKE ${`%${escapeLike(q)}%`}`,
  );
}

/** A relation `span(since, before)`. */
export function spansOf(ranges: TimeRange[]): Sql {
  const column = (end: keyof TimeRange) =>
    sql`${ranges.map((range) => range[end].toISOString())}::timestamptz[]`;
  return sql`unnest(${column('since')}, ${column('before')}) AS span(since, before)`;
}

/** What follows FROM, to read those columns of the events that match, within some ranges of time. */
export function eventsIn(ranges: TimeRange[], filter: EventFilter, columns: Sql): Sql {
  // OFFSET keeps Postgres from reading the whole period once and comparing each event with each range.
  return sql`${spansOf(ranges)}, LATERAL (
    SELECT ${columns} FROM analytics_events
    WHERE ${matching(filter)} AND occurred_at >= span.since AND occurred_at < span.before OFFSET 0
  ) event`;
}

export const EVENT_HOUR = sql`date_bin('1 hour', occurred_at, '1000-01-01T00:00Z')`;
export const EVENT_QUARTER_HOUR = sql`date_bin('15 minutes', occurred_at, '1000-01-01T00:00Z')`;
