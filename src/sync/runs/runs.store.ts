import type { SiteRef } from '../../platform/access/scope.js';
import { Prisma, type Row, type Tx } from '../../platform/database/database.js';
import { siteKey, whereSite } from '../../platform/database/sql.js';
import { RUN_SIZE } from '../sync.feature.js';
import { type RunDto, toRunDto } from './run.dto.js';

/** Adds each run's report, which many runs share. */
export async function withReports(db: Tx, site: SiteRef, runs: Row.SyncRun[]): Promise<RunDto[]> {
  const ids = [...new Set(runs.flatMap(({ reportId }) => reportId ?? []))];
  const reports = await db.syncReport.findMany({ where: { ...siteKey(site), id: { in: ids } } });
  const byId = new Map(reports.map((report) => [report.id, report]));
  return runs.map((run) => toRunDto(run, byId.get(run.reportId ?? '')));
}

/** Deletes one batch. A site's latest run stays, so that a paused site still shows what last happened. */
export function deleteRunsBefore(db: Tx, cutoff: Date): Promise<number> {
  return db.$executeRaw`
    DELETE FROM sync_runs WHERE (team_id, site_id, id) IN (
      SELECT team_id, site_id, id FROM sync_runs old
      WHERE started_at < ${cutoff} AND EXISTS (
        SELECT FROM sync_runs newer WHERE (newer.team_id, newer.site_id) = (old.team_id, old.site_id) AND newer.id > old.id
      )
      LIMIT 10000
    )`;
}

/** Deletes one batch. A report that the next run could still refer to stays. */
export function deleteUnusedReports(db: Tx): Promise<number> {
  // OFFSET 0 makes Postgres look at one site's runs until it finds one, and not read the whole table.
  return db.$executeRaw`
    DELETE FROM sync_reports WHERE (team_id, id) IN (
      SELECT team_id, id FROM sync_reports report
      WHERE NOT EXISTS (
        SELECT FROM sync_runs run
        WHERE (run.team_id, run.site_id) = (report.team_id, report.site_id) AND run.report_id = report.id OFFSET 0
      ) AND NOT EXISTS (
        SELECT FROM integrations
        WHERE (team_id, site_id) = (report.team_id, report.site_id) AND last_reading ->> 'reportId' = report.id::text OFFSET 0
      )
      LIMIT 10000
    )`;
}

/** In bytes, newest first. */
export async function estimateRunSizes(db: Tx, site: SiteRef, ids: string[]): Promise<number[]> {
  const rows = await db.$queryRaw<Array<{ size: number }>>`
    SELECT ${Prisma.raw(RUN_SIZE)} AS size FROM sync_runs exported
    WHERE ${whereSite(site)} AND id = ANY(${ids}::uuid[]) ORDER BY id DESC`;
  return rows.map(({ size }) => size);
}
