import { queryPrepared } from '../platform/database/direct.js';
import { Prisma, type Row, type Tx } from '../platform/database/database.js';
import { columnOf, ofSite, type Sql, sql } from '../platform/database/sql.js';
import { lockingSite } from '../sites/site-lock.js';
import type { LeasedIntegration } from './lease.js';

/** A write that is to happen only if `condition` holds. */
export type ConditionalWrite = (condition: Sql) => Sql;

export type SyncState = Partial<Omit<Row.Integration, 'lastReading'> & { lastReading: object }>;

/**
 * Gives the lease up, and stores the integration's new state, the run and `writes`, all in one statement. If anything
 * has written to the integration's row since it was read, nothing is stored, and the result is false.
 */
export async function endRun(
  tx: Tx,
  integration: LeasedIntegration,
  state: SyncState,
  run: Row.SyncRun,
  writes: ConditionalWrite[] = [],
): Promise<boolean> {
  const assignments = Object.entries(state).map(([field, value]) => sql`${columnOf(field)} = ${value}`);
  const otherWrites = writes.map(
    (write, index) => sql`, ${Prisma.raw(`write_${index}`)} AS (${write(sql`EXISTS (SELECT FROM ended)`)})`,
  );
  const stored = await queryPrepared(
    tx,
    sql`
      WITH site AS (${lockingSite(integration)}), ended AS (
        UPDATE integrations SET lease_id = NULL, lease_expires_at = NULL, queued_until = NULL, ${Prisma.join(assignments)}
        WHERE ${ofSite(integration)} AND xmin = ${integration.rowVersion}::xid AND EXISTS (SELECT FROM site)
        RETURNING team_id, site_id
      ) ${Prisma.join([Prisma.empty, ...otherWrites], '')}
      INSERT INTO sync_runs (team_id, site_id, id, trigger, status, changed, not_modified, error_code, error_message,
        modules, warnings, omitted_warnings, started_at, duration_ms)
      SELECT team_id, site_id, ${run.id}, ${run.trigger}, ${run.status}, ${run.changed}, ${run.notModified},
        ${run.errorCode}, ${run.errorMessage}, ${run.modules}, ${JSON.stringify(run.warnings)}, ${run.omittedWarnings},
        ${run.startedAt}, ${run.durationMs}
      FROM ended RETURNING 1`,
  );
  return stored.length > 0;
}
