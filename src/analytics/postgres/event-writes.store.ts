// Each statement that changes events also marks the hours whose rollups it has made stale.
import { KIB } from '../../format/limits.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { inBatches } from '../../platform/batches.js';
import { mapInSlices } from '../../platform/concurrency/time-slices.js';
import type { Tx } from '../../platform/database/database.js';
import { queryDirect, queryPrepared } from '../../platform/database/direct-query.js';
import { jsonRecord } from '../../platform/database/json-record.js';
import { allOf, selectFields, sql, type Sql, whereSite } from '../../platform/database/sql.js';
import { orNotFound } from '../../platform/http/problem.js';
import type { DeletedEvents, EventSelection, OldestEvents, StoredIdentity } from '../events/event-store.js';
import type { AppRef, NewEvent } from '../events/event.js';
import { ofSite, uuidArray } from './event-filter.store.js';
import { markingStale } from './stale-days.store.js';

const EVENT_TYPES: Record<keyof NewEvent, string> = {
  id: 'uuid',
  keyId: 'uuid',
  clientEventId: 'uuid',
  issueId: 'uuid',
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

const EVENT_RECORD = jsonRecord<NewEvent>(EVENT_TYPES);
export const EVENT_FIELDS = selectFields([...Object.keys(EVENT_TYPES), 'appId']);

/** What one statement takes. Serializing it then needs a few milliseconds. */
const STATEMENT_BYTES = 512 * KIB;

export async function findStoredEvents(
  tx: Tx,
  { appId }: AppRef,
  clientEventIds: string[],
): Promise<StoredIdentity[]> {
  if (clientEventIds.length === 0) return [];
  return queryDirect(
    tx,
    sql`
    SELECT id, client_event_id AS "clientEventId", occurred_at AS "occurredAt", received_at AS "receivedAt"
    FROM analytics_events WHERE client_event_id = ANY(${uuidArray(clientEventIds)}) AND app_id = ${appId}::uuid`,
  );
}

export async function insertEvents(tx: Tx, app: AppRef, events: NewEvent[], now: Date): Promise<void> {
  const rows = await mapInSlices(events, (event) => JSON.stringify(event));
  for (const batch of inBatches(rows, { bytes: STATEMENT_BYTES, sizeOf: ({ length }) => length })) {
    await queryPrepared(
      tx,
      sql`
      WITH changed AS (
        INSERT INTO analytics_events (team_id, site_id, app_id, ${EVENT_RECORD.columns})
        SELECT ${app.teamId}::uuid, ${app.siteId}::uuid, ${app.appId}::uuid, ${EVENT_RECORD.fields}
        FROM jsonb_to_recordset(${`[${batch.join(',')}]`}::jsonb) AS given(${EVENT_RECORD.definition})
        RETURNING metric, occurred_at
      )
      ${markingStale(app, now)}`,
    );
  }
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
      ? sql`${whereSite(site)} AND id = ANY(${uuidArray(selection.ids)})`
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
