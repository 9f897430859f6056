import type { SiteRef } from '../../platform/access/scope.js';
import { addMs, DAY } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { sql, type Sql } from '../../platform/database/sql.js';
import type { Lease } from '../../platform/due-work/due-work.js';
import type { MetricFilter } from '../events/event-store.js';
import type { StaleDay } from './coverage.js';
import { EVENT_HOUR, ofSite } from './event-filter.store.js';

/** Events of one hour often arrive in many requests. Waiting lets one rebuild serve them all. */
const REBUILD_DELAY = sql`interval '20 s'`;

/** An hour that has not ended is left stale, since it would have to be rebuilt after every request. */
const dueFor = (hour: Sql, now: Date) =>
  sql`greatest(${hour} + interval '1 hour', ${now}::timestamptz) + ${REBUILD_DELAY}`;

/** A statement that marks the hours of the events in `changed(metric, occurred_at)`. */
export function markingStale({ teamId, siteId }: SiteRef, now: Date): Sql {
  return sql`
    INSERT INTO stale_metric_days AS stale (team_id, site_id, id, metric, day, hours, due_at)
    SELECT ${teamId}::uuid, ${siteId}::uuid, gen_random_uuid(), metric, date_trunc('day', hour),
      bit_or(1 << date_part('hour', hour)::integer), ${dueFor(sql`min(hour)`, now)}
    FROM (SELECT DISTINCT metric, ${EVENT_HOUR} AS hour FROM changed WHERE metric IS NOT NULL) changed_hours
    GROUP BY metric, date_trunc('day', hour)
    ON CONFLICT (site_id, metric, day) DO UPDATE
    SET hours = stale.hours | excluded.hours, due_at = least(stale.due_at, excluded.due_at)
    WHERE stale.hours | excluded.hours <> stale.hours`;
}

export function listStaleDays(tx: Tx, { metric, since, before, ...site }: MetricFilter): Promise<StaleDay[]> {
  return queryDirect(
    tx,
    sql`
    SELECT day, hours | rebuilding_hours AS hours FROM stale_metric_days
    WHERE ${ofSite(site)} AND metric = ${metric} AND day > ${addMs(since, -DAY).toISOString()}::timestamptz
      AND day < ${before.toISOString()}::timestamptz
    ORDER BY day`,
  );
}

export interface Rebuild extends SiteRef, StaleDay {
  metric: string;
  /** False if other hours of the day are still stale. */
  completesDay: boolean;
}

const isLeased = ({ teamId, id, leaseId }: Lease) =>
  sql`team_id = ${teamId}::uuid AND id = ${id}::uuid AND lease_id = ${leaseId}::uuid`;

/**
 * Takes the stale hours that have ended. It must commit before their events are read: a change that commits later then
 * marks them again.
 */
export async function startRebuild(db: Tx, lease: Lease, now: Date): Promise<Rebuild | undefined> {
  const endedCount = sql`least(24, greatest(0, floor(extract(epoch FROM ${now}::timestamptz - day) / 3600)))::integer`;
  const ended = sql`((1 << ${endedCount}) - 1)`;
  const [rebuild] = await queryDirect<Rebuild>(
    db,
    sql`
    UPDATE stale_metric_days SET rebuilding_hours = rebuilding_hours | (hours & ${ended}), hours = hours & ~${ended}
    WHERE ${isLeased(lease)}
    RETURNING team_id AS "teamId", site_id AS "siteId", metric, day, rebuilding_hours AS hours, hours = 0 AS "completesDay"`,
  );
  return rebuild;
}

/** Gives false if the lease has been lost, and with it the right to commit. */
export async function finishRebuild(tx: Tx, lease: Lease, now: Date): Promise<boolean> {
  const firstStaleHour = sql`day + interval '1 hour' * (SELECT min(hour) FROM generate_series(0, 23) hour WHERE hours & (1 << hour) <> 0)`;
  const [left] = await queryDirect<{ hours: number }>(
    tx,
    sql`
    UPDATE stale_metric_days SET rebuilding_hours = 0, due_at = ${dueFor(firstStaleHour, now)}
    WHERE ${isLeased(lease)} RETURNING hours`,
  );
  if (left?.hours === 0) await queryDirect(tx, sql`DELETE FROM stale_metric_days WHERE ${isLeased(lease)}`);
  return left !== undefined;
}
