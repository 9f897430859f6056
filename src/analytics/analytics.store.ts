// The row of `analytics_state` is the lock on a site's analytics. It is taken after the site's and its people's.
import type { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import { queryPrepared } from '../platform/database/direct-query.js';
import { allOf, sql, whereSite } from '../platform/database/sql.js';

/**
 * Keeps the site from being deleted during the transaction. A deletion locks the site and then its rows, so a
 * transaction that locked one of those rows first could deadlock with it.
 */
export async function keepSite(tx: Tx, site: SiteRef): Promise<void> {
  await queryPrepared(tx, keepingSite(site));
}

// A new partition has no statistics for a minute, during which Postgres would read all of it to find a hundred ids. And
// it would plan the large insert again for every batch.
const keepingSite = ({ teamId, siteId }: SiteRef) => sql`
  SELECT set_config('enable_seqscan', 'off', true), set_config('jit', 'off', true),
    set_config('plan_cache_mode', 'force_generic_plan', true)
  FROM sites WHERE team_id = ${teamId}::uuid AND id = ${siteId}::uuid FOR KEY SHARE`;

export interface AnalyticsLock {
  /** Later than that of every earlier holder. */
  writeTime: Date;
  userDeletions: number;
}

/**
 * Makes the transactions that change a site's events or app users run one at a time. `null` if it has never had an app.
 * The same statement counts the events that are about to be added, and queues the grouping of their errors, to save
 * ingest two round trips.
 */
export async function lockAnalytics(
  tx: Tx,
  site: SiteRef,
  now: Date,
  adding = { events: 0, hasErrors: false },
): Promise<AnalyticsLock | null> {
  const month = sql`date_trunc('month', ${now}::timestamptz)`;
  const [lock] = await queryPrepared<AnalyticsLock>(
    tx,
    sql`
    WITH locked AS (
      UPDATE analytics_state
      SET last_write_at = greatest(last_write_at + interval '1 ms', ${now}::timestamptz), month = greatest(month, ${month}),
        month_events = CASE WHEN month < ${month} THEN 0 ELSE month_events END + ${adding.events}
      WHERE ${whereSite(site)} AND (SELECT count(*) FROM (${keepingSite(site)}) site) > 0
      RETURNING team_id, site_id, last_write_at, user_deletions
    ), queued AS (
      INSERT INTO error_backlogs (team_id, site_id, due_at)
      SELECT team_id, site_id, ${now}::timestamptz FROM locked WHERE ${adding.hasErrors}::boolean ON CONFLICT DO NOTHING
    )
    SELECT last_write_at AS "writeTime", user_deletions AS "userDeletions" FROM locked`,
  );
  return lock ?? null;
}

/** For events that `lockAnalytics` has counted, and that turned out to be stored already. */
export async function refundQuota(tx: Tx, site: SiteRef, events: number): Promise<void> {
  await queryPrepared(
    tx,
    sql`UPDATE analytics_state SET month_events = month_events - ${events} WHERE ${whereSite(site)}`,
  );
}

/** Bounds what the transaction's statements take: one core, some memory, and that many seconds each. */
export async function limitQueries(tx: Tx, seconds: number): Promise<void> {
  // Compiling a statement takes longer than most of these run.
  await queryPrepared(
    tx,
    sql`
    SELECT set_config('statement_timeout', ${`${seconds}s`}, true), set_config('max_parallel_workers_per_gather', '0', true),
      set_config('work_mem', '32MB', true), set_config('jit', 'off', true)`,
  );
}

/** The sites that have had an app, from the one after `after`. */
export function listAnalyticsSites(db: Tx, after: SiteRef | undefined, limit: number): Promise<SiteRef[]> {
  const rest = after && sql`(team_id, site_id) > (${after.teamId}::uuid, ${after.siteId}::uuid)`;
  return db.$queryRaw`
    SELECT team_id AS "teamId", site_id AS "siteId" FROM analytics_state WHERE ${allOf(rest)}
    ORDER BY team_id, site_id LIMIT ${limit}`;
}
