import { Injectable } from '@nestjs/common';
import { BlogStore } from '../blog/blog-store.js';
import type { Report } from '../format/reply/report.js';
import { Clock } from '../platform/clock.js';
import { batched } from '../platform/database/batched.js';
import { Database, type Tx } from '../platform/database/database.js';
import { queryPrepared } from '../platform/database/direct.js';
import { sql } from '../platform/database/sql.js';
import { toWarningDto } from '../platform/http/warning.dto.js';
import { SnapshotStore } from '../snapshots/snapshot-store.js';
import { deservesSnapshot, type LastReading, readableModules } from './last-reading.js';
import { type Lease, type LeasedIntegration, NO_LEASE } from './lease.js';
import type { RunDto } from './runs/run.dto.js';

export interface Closing extends Pick<RunDto, 'changed' | 'notModified'> {
  lease: Lease;
  /** With the state that it is to have. */
  integration: LeasedIntegration;
  report: Report;
  /** Given, it replaces the integration's last reading. */
  newReading?: LastReading;
}

/**
 * The last statement of every run. It gives the lease up, and stores the integration's state, the run, and that the
 * content was seen. The result is `null`, and nothing is stored, if the integration has been written to since it was
 * read, or another transaction has it or its site locked.
 */
@Injectable()
export class RunCloser {
  /** Outside a transaction, and together with other sites' runs. */
  readonly closeWithOthers = batched((closings: readonly Closing[]) => this.closeAll(this.db, closings));

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly snapshots: SnapshotStore,
    private readonly blogs: BlogStore,
  ) {}

  async close(tx: Tx, closing: Closing): Promise<RunDto | null> {
    return (await this.closeAll(tx, [closing]))[0] ?? null;
  }

  private async closeAll(tx: Tx, closings: readonly Closing[]): Promise<Array<RunDto | null>> {
    const now = this.clock.now();
    const rows = closings.map((closing) => JSON.stringify(toRow(closing, now)));
    const stored = await queryPrepared<{ id: string }>(
      tx,
      sql`
        WITH free AS MATERIALIZED (
          SELECT sent.* FROM unnest(${rows}::json[]) entry, json_to_record(entry) AS sent(
            team_id uuid, site_id uuid, row_version xid, next_sync_at timestamptz, consecutive_failures integer,
            last_success_at timestamptz, last_error_at timestamptz, last_error_code text, last_error_message text,
            etag text, last_modified text, last_full_fetch_at timestamptz, roadmaps_missing_since timestamptz,
            last_reading jsonb, saw_snapshot boolean, saw_blog boolean, run json
          ), LATERAL (
            SELECT FROM sites WHERE (team_id, id) = (sent.team_id, sent.site_id) FOR NO KEY UPDATE SKIP LOCKED
          ) site, LATERAL (
            SELECT FROM integrations WHERE (team_id, site_id) = (sent.team_id, sent.site_id) AND xmin = sent.row_version
            FOR NO KEY UPDATE SKIP LOCKED
          ) unedited
        ), closed AS (
          UPDATE integrations stored SET ${NO_LEASE},
            next_sync_at = free.next_sync_at, consecutive_failures = free.consecutive_failures,
            last_success_at = free.last_success_at, last_error_at = free.last_error_at,
            last_error_code = free.last_error_code, last_error_message = free.last_error_message, etag = free.etag,
            last_modified = free.last_modified, last_full_fetch_at = free.last_full_fetch_at,
            roadmaps_missing_since = free.roadmaps_missing_since,
            last_reading = coalesce(free.last_reading, stored.last_reading)
          FROM free WHERE (stored.team_id, stored.site_id) = (free.team_id, free.site_id)
          RETURNING free.*, free.last_success_at AS seen_at,
            free.last_success_at + interval_minutes * interval '1 minute' AS fresh_until
        ),
        snapshot AS (${this.snapshots.refreshingLatest(sql`SELECT * FROM closed WHERE saw_snapshot`)}),
        blog AS (${this.blogs.observing(sql`SELECT * FROM closed WHERE saw_blog`)})
        INSERT INTO sync_runs SELECT record.* FROM closed, json_populate_record(NULL::sync_runs, run) record
        RETURNING id`,
    );
    const ids = new Set(stored.map(({ id }) => id));
    return closings.map((closing) => (ids.has(closing.lease.id) ? toRun(closing, now) : null));
  }
}

const durationOf = ({ startedAt }: Lease, now: Date) => Math.max(0, now.getTime() - startedAt.getTime());

function toRun({ lease, report, changed, notModified }: Closing, now: Date): RunDto {
  const { id, trigger, startedAt, integration } = lease;
  const warnings = report.warnings.map(toWarningDto);
  const durationMs = durationOf(lease, now);
  return {
    id,
    siteId: integration.siteId,
    trigger,
    ...report,
    warnings,
    changed,
    notModified,
    startedAt,
    durationMs,
  };
}

function toRow({ lease, integration, report, changed, notModified, newReading }: Closing, now: Date): object {
  const site = { team_id: integration.teamId, site_id: integration.siteId };
  return {
    ...site,
    row_version: integration.rowVersion,
    next_sync_at: integration.enabled ? integration.nextSyncAt : null,
    consecutive_failures: integration.consecutiveFailures,
    last_success_at: integration.lastSuccessAt,
    last_error_at: integration.lastErrorAt,
    last_error_code: integration.lastErrorCode,
    last_error_message: integration.lastErrorMessage,
    etag: integration.etag,
    last_modified: integration.lastModified,
    last_full_fetch_at: integration.lastFullFetchAt,
    roadmaps_missing_since: integration.roadmapsMissingSince,
    last_reading: newReading,
    saw_snapshot: report.modules && deservesSnapshot(report.modules),
    saw_blog: report.modules && readableModules(report.modules).includes('blog'),
    run: {
      ...site,
      id: lease.id,
      trigger: lease.trigger,
      status: report.status,
      changed,
      not_modified: notModified,
      error_code: report.error?.code,
      error_message: report.error?.message,
      modules: report.modules,
      warnings: report.warnings,
      omitted_warnings: report.omittedWarnings,
      started_at: lease.startedAt,
      duration_ms: durationOf(lease, now),
    },
  };
}
