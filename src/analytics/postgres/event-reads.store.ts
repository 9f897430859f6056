import type { SiteRef } from '../../platform/access/scope.js';
import { arrayOf } from '../../platform/database/array-parameter.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { pageByKey, SORT_VALUE, type SortKey } from '../../platform/database/keyset.js';
import { sql, type Sql } from '../../platform/database/sql.js';
import type { Page, PageQuery } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import type { EventSummary, NamedCount, Usage } from '../events/event-store.js';
import { type EventFilter, type PeriodFilter, SCREEN_VIEW, type StoredEvent } from '../events/event.js';
import { groupByTime, type TimeGrouping } from '../events/time-groups.js';
import { EVENT_HOUR, EVENT_QUARTER_HOUR, eventsIn, matching, ofSite } from './event-filter.store.js';
import { EVENT_FIELDS } from './event-writes.store.js';

const SORTS = {
  time: {
    column: 'occurred_at',
    type: 'timestamptz',
    value: SORT_VALUE.instant,
    valueOf: ({ occurredAt }) => occurredAt.toISOString(),
  },
} satisfies Record<string, SortKey<StoredEvent>>;

const TOP_ENTRIES = 10;

export function listEvents(
  tx: Tx,
  filter: EventFilter,
  { cursor, limit }: PageQuery,
): Promise<Page<StoredEvent>> {
  return pageByKey<'time', StoredEvent>(SORTS, { cursor, limit, sort: '-time' }, (range, orderAndLimit) =>
    queryDirect(
      tx,
      sql`SELECT ${EVENT_FIELDS} FROM analytics_events WHERE ${matching(filter)} AND ${range} ${orderAndLimit}`,
    ),
  );
}

export async function listEventsByArrival(
  tx: Tx,
  filter: EventFilter,
  afterId: string | undefined,
  limit: number,
): Promise<StoredEvent[]> {
  const range = afterId ? sql`AND id > ${afterId}::uuid ORDER BY id` : sql`ORDER BY id DESC`;
  const events = await queryDirect<StoredEvent>(
    tx,
    sql`
    SELECT ${EVENT_FIELDS} FROM analytics_events
    WHERE team_id = ${filter.teamId}::uuid AND ${matching(filter)} ${range} LIMIT ${limit}`,
  );
  return afterId ? events : events.reverse();
}

const USAGE = sql`
  count(*)::integer AS events, count(DISTINCT session_id COLLATE "C")::integer AS sessions,
  count(DISTINCT user_id COLLATE "C")::integer AS users`;

const VIEWS_AND_ERRORS = sql`
  count(*) FILTER (WHERE message = ${SCREEN_VIEW})::integer AS views,
  count(*) FILTER (WHERE level = 'error')::integer AS errors`;

export async function summarizeEvents(
  tx: Tx,
  filter: PeriodFilter,
  grouping: TimeGrouping,
): Promise<EventSummary> {
  const events = sql`analytics_events WHERE ${matching(filter)}`;
  type Point = EventSummary['series'][number];
  const countBy = (start: Sql, from: Sql, rest = Prisma.empty) =>
    queryDirect<Point>(
      tx,
      sql`SELECT ${start} AS start, count(*)::integer AS events, ${VIEWS_AND_ERRORS} FROM ${from} GROUP BY 1 ORDER BY 1 ${rest}`,
    );
  const top = (column: Sql, condition: Sql) =>
    queryDirect<NamedCount>(
      tx,
      sql`
      SELECT ${column} AS name, count(*)::integer AS count FROM ${events} AND ${column} IS NOT NULL AND ${condition}
      GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${TOP_ENTRIES}`,
    );

  const [totals] = await queryDirect<Usage & Omit<Point, 'start'>>(
    tx,
    sql`SELECT ${USAGE}, ${VIEWS_AND_ERRORS} FROM ${events}`,
  );
  return {
    ...orNotFound(totals, 'summary'),
    series: await groupByTime<Omit<Point, 'start'>>(grouping, {
      hours: (limit) => countBy(EVENT_HOUR, events, sql`LIMIT ${limit}`),
      quarterHours: (hours) =>
        countBy(EVENT_QUARTER_HOUR, eventsIn(hours, filter, sql`occurred_at, message, level`)),
    }),
    topScreens: await top(sql`screen_name`, sql`message = ${SCREEN_VIEW}`),
    topMessages: await top(sql`message`, sql`message NOT LIKE 'sdk:%'`),
    topAppVersions: await top(sql`app_version`, sql`TRUE`),
  };
}

export async function findUserPeriods(tx: Tx, site: SiteRef, userIds: string[]) {
  const rows = await queryDirect<{ userId: string; firstSeenAt: Date; lastSeenAt: Date }>(
    tx,
    sql`
    SELECT given AS "userId", first AS "firstSeenAt", last AS "lastSeenAt"
    FROM unnest(${userIds}::text[]) given, LATERAL (
      SELECT min(occurred_at) AS first, max(occurred_at) AS last FROM analytics_events WHERE ${ofSite(site)} AND user_id = given
    ) seen
    WHERE first IS NOT NULL`,
  );
  return new Map(rows.map(({ userId, ...period }) => [userId, period]));
}

export async function countIssues(tx: Tx, site: SiteRef, issueIds: string[]): Promise<Map<string, Usage>> {
  const rows = await queryDirect<Usage & { id: string }>(
    tx,
    sql`
    SELECT issue_id AS id, ${USAGE} FROM analytics_events
    WHERE ${ofSite(site)} AND issue_id = ANY(${arrayOf('uuid', issueIds)}) GROUP BY issue_id`,
  );
  return new Map(rows.map(({ id, ...usage }) => [id, usage]));
}

export function listUngroupedErrors(tx: Tx, site: SiteRef, limit: number): Promise<StoredEvent[]> {
  return queryDirect(
    tx,
    sql`
    SELECT ${EVENT_FIELDS} FROM analytics_events
    WHERE ${ofSite(site)} AND level = 'error' AND issue_id IS NULL ORDER BY id LIMIT ${limit}`,
  );
}

export async function findIssuesWithEvents(tx: Tx, issueIds: string[]): Promise<string[]> {
  const rows = await queryDirect<{ given: string }>(
    tx,
    sql`
    SELECT given FROM unnest(${arrayOf('uuid', issueIds)}) given,
      LATERAL (SELECT FROM analytics_events WHERE issue_id = given LIMIT 1) event`,
  );
  return rows.map(({ given }) => given);
}

/** Each step jumps through the index to the next metric, so the number of events does not matter. */
export function listMetrics(tx: Tx, site: SiteRef, afterSlug: string, limit: number) {
  const after = (slug: Sql) =>
    sql`(SELECT min(metric) FROM analytics_events WHERE ${ofSite(site)} AND metric > ${slug})`;
  return queryDirect<{ slug: string; lastSeenAt: Date }>(
    tx,
    sql`
    WITH RECURSIVE seen(slug) AS (
      SELECT ${after(sql`${afterSlug}`)} UNION ALL SELECT ${after(sql`seen.slug`)} FROM seen WHERE slug IS NOT NULL
    )
    SELECT slug, (SELECT max(occurred_at) FROM analytics_events WHERE ${ofSite(site)} AND metric = slug) AS "lastSeenAt"
    FROM seen WHERE slug IS NOT NULL LIMIT ${limit}`,
  );
}
