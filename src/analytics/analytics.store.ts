// The row of `analytics_state` is the lock on a site's analytics. It is taken after the site's and its people's.
import type { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import { queryPrepared } from '../platform/database/direct-query.js';
import { allOf, sql, whereSite } from '../platform/database/sql.js';

/**
 * Keeps the site from being deleted during the transaction. A deletion locks the site and then its rows, so a
 * transaction that locked one of those rows first could deadlock with it.
 */
export async function keepSite(tx: Tx, { teamId, siteId }: SiteRef): Promise<void> {
  // A new partition has no statistics for a minute, during which Postgres would read all of it to find a hundred ids.
  await queryPrepared(
    tx,
    sql`
    SELECT set_config('enable_seqscan', 'off', true), set_config('jit', 'off', true)
    FROM sites WHERE team_id = ${teamId}::uuid AND id = ${siteId}::uuid FOR KEY SHARE`,
  );
}

/**
 * Makes the transactions that change a site's events or app users run one at a time. It gives a time that is later than
 * the one it gave before, or `null` if the site has never had an app.
 */
export async function lockAnalytics(tx: Tx, site: SiteRef, now: Date): Promise<Date | null> {
  await keepSite(tx, site);
  const [state] = await queryPrepared<{ at: Date }>(
    tx,
    sql`
    UPDATE analytics_state SET last_write_at = greatest(last_write_at + interval '1 ms', ${now}::timestamptz)
    WHERE ${whereSite(site)} RETURNING last_write_at AS at`,
  );
  return state?.at ?? null;
}

export async function countTowardsQuota(tx: Tx, site: SiteRef, events: number, now: Date): Promise<void> {
  const month = sql`date_trunc('month', ${now}::timestamptz)`;
  await queryPrepared(
    tx,
    sql`
    UPDATE analytics_state
    SET month_events = CASE WHEN month < ${month} THEN 0 ELSE month_events END + ${events}, month = greatest(month, ${month})
    WHERE ${whereSite(site)}`,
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
