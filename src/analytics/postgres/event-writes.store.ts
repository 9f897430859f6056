// Each statement that changes events also marks the hours whose rollups it has made stale.
import { KIB } from '../../format/limits.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { inBatches } from '../../platform/batches.js';
import { arrayOf, isAnyOf, rowsOf } from '../../platform/database/array-parameter.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { queryDirect, queryPrepared } from '../../platform/database/direct-query.js';
import { postgresCodeOf } from '../../platform/database/errors.js';
import { allOf, columnOf, selectFields, sql, type Sql, whereSite } from '../../platform/database/sql.js';
import { notFound, orNotFound } from '../../platform/http/problem.js';
import type { DeletedEvents, EventSelection, OldestEvents, StoredIdentity } from '../events/event-store.js';
import type { AppRef, NewEvent } from '../events/event.js';
import { ofSite } from './event-filter.store.js';
import { markingStale } from './stale-days.store.js';

const EVENT_TYPES: Record<Exclude<keyof NewEvent, 'timestamp'>, string> = {
  id: 'uuid',
  keyId: 'uuid',
  clientEventId: 'uuid',
  occurredAt: 'timestamptz',
  receivedAt: 'timestamptz',
  durationMs: 'float8',
  isDev: 'boolean',
  sessionId: 'text',
  userId: 'text',
  metric: 'text',
  phase: 'text',
  step: 'text',
  level: 'text',
  environment: 'text',
  appVersion: 'text',
  osVersion: 'text',
  deviceModel: 'text',
  screenName: 'text',
  message: 'text',
  sourceModule: 'text',
  buildNumber: 'text',
  locale: 'text',
  sdkName: 'text',
  sdkVersion: 'text',
  preferredLanguage: 'text',
  supportedLanguages: 'jsonb',
  attributes: 'jsonb',
  experiments: 'jsonb',
};

const EVENT_COLUMNS = Prisma.raw(Object.keys(EVENT_TYPES).map(columnOf).join(', '));
export const EVENT_FIELDS = selectFields([...Object.keys(EVENT_TYPES), 'appId', 'issueId']);

/** What one statement takes. Serializing it then needs a few milliseconds. */
const STATEMENT_BYTES = 512 * KIB;
const USUAL_EVENT_BYTES = 500;

const NOT_NULL_VIOLATION = '23502';

export async function findStoredEvents(
  tx: Tx,
  { appId }: AppRef,
  clientEventIds: string[],
): Promise<StoredIdentity[]> {
  if (clientEventIds.length === 0) return [];
  return queryPrepared(
    tx,
    sql`
    SELECT id, client_event_id AS "clientEventId", occurred_at AS "occurredAt", received_at AS "receivedAt"
    FROM analytics_events WHERE ${isAnyOf(sql`client_event_id`, 'uuid', clientEventIds)} AND app_id = ${appId}::uuid`,
  );
}

/** Gives the events that were not duplicates. */
export async function insertEvents(tx: Tx, app: AppRef, events: NewEvent[], now: Date): Promise<NewEvent[]> {
  const duplicates = new Set<string | null>();
  for (const batch of inBatches(events, { bytes: STATEMENT_BYTES, sizeOf: sizeOfEvent })) {
    const rows = await queryPrepared<{ id: string }>(tx, inserting(app, batch, now)).catch(
      (error: unknown) => {
        throw postgresCodeOf(error) === NOT_NULL_VIOLATION ? notFound('app') : error;
      },
    );
    for (const { id } of rows) duplicates.add(id);
  }
  return duplicates.size === 0
    ? events
    : events.filter(({ clientEventId }) => !duplicates.has(clientEventId));
}

/**
 * Sends one array for each column, which Postgres reads several times as fast as rows in JSON. A value that all events
 * share is sent once, with an empty array. No foreign key checks the app, so its id is read from its own row.
 */
function inserting(app: AppRef, events: NewEvent[], now: Date): Sql {
  const columns = Object.entries(EVENT_TYPES).map(([field, type]) => {
    const values = events.map((event) => event[field as keyof NewEvent]);
    const column = Prisma.raw(columnOf(field));
    const isShared = type !== 'jsonb' && values.every((value) => value === values[0]);
    const lastIndex = isShared ? -1 : values.findLastIndex((value) => value !== null);
    return {
      rows: rowsOf(type, values.slice(0, lastIndex + 1)),
      value:
        type === 'jsonb'
          ? sql`nullif(${column}, 'null')`
          : sql`coalesce(${isShared ? values[0] : null}::${Prisma.raw(type)}, ${column})`,
    };
  });
  const clientEventIds = events.flatMap(({ clientEventId }) => clientEventId ?? []);
  return sql`
    WITH duplicates AS MATERIALIZED (
      SELECT client_event_id AS id FROM analytics_events
      WHERE ${isAnyOf(sql`client_event_id`, 'uuid', clientEventIds)} AND app_id = ${app.appId}::uuid
    ), changed AS (
      INSERT INTO analytics_events (team_id, site_id, app_id, ${EVENT_COLUMNS})
      SELECT ${app.teamId}::uuid, ${app.siteId}::uuid, (SELECT id FROM apps WHERE ${whereSite(app)} AND id = ${app.appId}::uuid),
        ${EVENT_COLUMNS}
      FROM (
        SELECT ${Prisma.join(columns.map(({ value }) => value))}
        FROM (SELECT generate_series(1, ${events.length}::integer), ${Prisma.join(columns.map(({ rows }) => rows))})
          AS given(position, ${EVENT_COLUMNS})
      ) event(${EVENT_COLUMNS})
      WHERE client_event_id IS NULL OR client_event_id NOT IN (SELECT id FROM duplicates)
      RETURNING metric, occurred_at
    ), marked AS (${markingStale(app, now)})
    SELECT id FROM duplicates`;
}

export async function setIssues(tx: Tx, site: SiteRef, issueIds: Map<string, string>): Promise<void> {
  const eventIds = [...issueIds.keys()];
  await queryDirect(
    tx,
    sql`
    UPDATE analytics_events
    SET issue_id = (${arrayOf('uuid', [...issueIds.values()])})[array_position(${arrayOf('uuid', eventIds)}, id)]
    WHERE ${whereSite(site)} AND ${isAnyOf(sql`id`, 'uuid', eventIds)}`,
  );
}

function sizeOfEvent({ message, attributes, experiments, supportedLanguages }: NewEvent): number {
  let size = USUAL_EVENT_BYTES + message.length + 10 * (supportedLanguages?.length ?? 0);
  for (const pairs of [attributes, experiments])
    for (const name in pairs) size += name.length + (pairs[name]?.length ?? 0);
  return size;
}

export async function reassignEvents(
  tx: Tx,
  site: SiteRef,
  fromUserId: string,
  toUserId: string,
  now: Date,
): Promise<number> {
  const [row] = await queryDirect<{ count: number }>(
    tx,
    sql`
    WITH changed AS (
      UPDATE analytics_events SET user_id = ${toUserId} WHERE ${ofSite(site)} AND user_id = ${fromUserId}
      RETURNING metric, occurred_at
    ), marked AS (${markingStale(site, now)})
    SELECT count(*)::integer AS count FROM changed`,
  );
  return row?.count ?? 0;
}

export function deleteEvents(
  tx: Tx,
  site: SiteRef,
  selection: EventSelection,
  now: Date,
): Promise<DeletedEvents> {
  const condition =
    'ids' in selection
      ? sql`${whereSite(site)} AND ${isAnyOf(sql`id`, 'uuid', selection.ids)}`
      : sql`${ofSite(site)} AND user_id = ${selection.userId}`;
  return deleteWhere(tx, site, condition, now);
}

export function deleteOldestEvents(
  tx: Tx,
  site: SiteRef,
  oldest: OldestEvents,
  now: Date,
): Promise<DeletedEvents> {
  const { afterId, beforeId, appId, keepsMetricsAndSteps, limit } = oldest;
  const condition = allOf(
    whereSite(site),
    afterId && sql`id > ${afterId}::uuid`,
    beforeId && sql`id < ${beforeId}::uuid`,
    appId && sql`app_id = ${appId}::uuid`,
    keepsMetricsAndSteps && sql`metric IS NULL AND step IS NULL`,
  );
  const lastId = sql`
    SELECT id FROM (SELECT id FROM analytics_events WHERE ${condition} ORDER BY id LIMIT ${limit}) oldest
    ORDER BY id DESC LIMIT 1`;
  return deleteWhere(tx, site, sql`${condition} AND id <= (${lastId})`, now);
}

async function deleteWhere(tx: Tx, site: SiteRef, condition: Sql, now: Date): Promise<DeletedEvents> {
  const [deleted] = await queryDirect<DeletedEvents>(
    tx,
    sql`
    WITH changed AS (
      DELETE FROM analytics_events WHERE ${condition} RETURNING id, metric, occurred_at, user_id, issue_id
    ), marked AS (${markingStale(site, now)})
    SELECT count(*)::integer AS count, max(id::text COLLATE "C") AS "lastId",
      ARRAY(SELECT DISTINCT user_id FROM changed WHERE user_id IS NOT NULL) AS "userIds",
      ARRAY(SELECT DISTINCT issue_id::text FROM changed WHERE issue_id IS NOT NULL) AS "issueIds"
    FROM changed`,
  );
  return orNotFound(deleted, 'site');
}
