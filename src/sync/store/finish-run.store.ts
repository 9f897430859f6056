import { recordingBlogFigures } from '../../blog/blog.store.js';
import type { Report } from '../../format/reply/report.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { jsonRecord } from '../../platform/database/json-record.js';
import { queryPrepared } from '../../platform/database/direct-query.js';
import { sql } from '../../platform/database/sql.js';
import { type Freshness, refreshingLatestSnapshots } from '../../snapshots/snapshots.store.js';
import type { RunOutcome, SyncState } from '../plan/sync-plan.js';
import { RELEASE_LEASE } from '../schedule/lease.store.js';

export interface FinishedRun {
  run: Row.SyncRun;
  outcome: RunOutcome;
  /** Of the integration as it was when `outcome` was worked out. */
  rowVersion: string;
}

type SentRow = Row.SyncRun &
  Pick<Report, 'modules' | 'warnings' | 'omittedWarnings'> &
  SyncState &
  Freshness &
  Pick<RunOutcome, 'newReading' | 'blogSeenAt'> & { rowVersion: string };

const SENT = jsonRecord<SentRow>({
  id: 'uuid',
  teamId: 'uuid',
  siteId: 'uuid',
  trigger: 'run_trigger',
  status: 'run_status',
  changed: 'boolean',
  notModified: 'boolean',
  errorCode: 'text',
  errorMessage: 'text',
  reportId: 'uuid',
  modules: 'jsonb',
  warnings: 'jsonb',
  omittedWarnings: 'integer',
  startedAt: 'timestamptz',
  durationMs: 'integer',
  nextSyncAt: 'timestamptz',
  consecutiveFailures: 'integer',
  scheduledFailures: 'integer',
  lastReplyAt: 'timestamptz',
  modulesSyncedAt: 'jsonb',
  lastSuccessAt: 'timestamptz',
  lastErrorAt: 'timestamptz',
  lastErrorCode: 'text',
  lastErrorMessage: 'text',
  etag: 'text',
  lastModified: 'text',
  lastFullFetchAt: 'timestamptz',
  bodyFingerprint: 'text',
  roadmapsMissingSince: 'timestamptz',
  unconfirmedRemovals: 'integer',
  fetchedAt: 'timestamptz',
  expiresAt: 'timestamptz',
  newReading: 'jsonb',
  blogSeenAt: 'timestamptz',
  rowVersion: 'xid',
});

/**
 * The last statement of every run, for any number of sites at once. It stores the run, a new report and the integration's state,
 * releases the lease, and notes that the snapshot and the blog's figures were seen.
 *
 * It skips a run whose integration has been edited since it was read, or whose site or integration is locked by another
 * transaction. It gives the ids of the runs that it stored.
 */
export async function finishRuns(tx: Tx, runs: readonly FinishedRun[]): Promise<Set<string>> {
  const rows = runs.map(
    ({ run, rowVersion, outcome: { report, state, newReading, freshness, blogSeenAt } }) =>
      JSON.stringify(
        Object.assign({ rowVersion, newReading, blogSeenAt }, newReading && report, run, state, freshness),
      ),
  );
  // The subquery hides the number of rows. Postgres would otherwise plan anew for each single run, which costs more than running it.
  const stored = await queryPrepared<{ id: string }>(
    tx,
    sql`
      WITH sent AS MATERIALIZED (
        SELECT ${SENT.fields} FROM unnest((SELECT ${rows}::json[])) entry, json_to_record(entry) AS fields(${SENT.definition}),
        LATERAL (
          SELECT FROM sites WHERE (team_id, id) = ("teamId", "siteId") FOR NO KEY UPDATE SKIP LOCKED
        ) site,
        LATERAL (
          SELECT FROM integrations WHERE (team_id, site_id) = ("teamId", "siteId") AND xmin = "rowVersion"
          FOR NO KEY UPDATE SKIP LOCKED
        ) unedited
      ), integration AS (
        UPDATE integrations SET ${RELEASE_LEASE},
          next_sync_at = "nextSyncAt", consecutive_failures = "consecutiveFailures", last_success_at = "lastSuccessAt",
          last_error_at = "lastErrorAt", last_error_code = "lastErrorCode", last_error_message = "lastErrorMessage",
          etag = sent.etag, last_modified = "lastModified", last_full_fetch_at = "lastFullFetchAt",
          body_fingerprint = "bodyFingerprint", roadmaps_missing_since = "roadmapsMissingSince",
          scheduled_failures = "scheduledFailures", last_reply_at = "lastReplyAt", modules_synced_at = "modulesSyncedAt",
          unconfirmed_removals = "unconfirmedRemovals", last_reading = coalesce("newReading", last_reading)
        FROM sent WHERE (team_id, site_id) = ("teamId", "siteId")
      ), report AS (
        INSERT INTO sync_reports (id, team_id, site_id, modules, warnings, omitted_warnings)
        SELECT "reportId", "teamId", "siteId", modules, warnings, "omittedWarnings" FROM sent WHERE "newReading" IS NOT NULL
        ON CONFLICT DO NOTHING
      ), snapshot AS (
        ${refreshingLatestSnapshots(sql`SELECT "teamId", "siteId", "fetchedAt", "expiresAt" FROM sent WHERE "fetchedAt" IS NOT NULL`)}
      ), blog AS (
        ${recordingBlogFigures(sql`SELECT "teamId", "siteId", "blogSeenAt" FROM sent WHERE "blogSeenAt" IS NOT NULL`)}
      )
      INSERT INTO sync_runs (
        id, team_id, site_id, trigger, status, changed, not_modified, error_code, error_message,
        report_id, started_at, duration_ms
      )
      SELECT id, "teamId", "siteId", trigger, status, changed, "notModified", "errorCode", "errorMessage",
        "reportId", "startedAt", "durationMs"
      FROM sent
      RETURNING id`,
  );
  return new Set(stored.map(({ id }) => id));
}
