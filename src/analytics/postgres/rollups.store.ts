// The sums of a metric, as they are computed from events and from rollups. Queries and rebuilds share them.
import { addMs, HOUR } from '../../platform/clock.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { columnOf, sql, type Sql, whereSite } from '../../platform/database/sql.js';
import { type Dimension, DIMENSIONS, PHASES } from '../events/event.js';
import { hoursOf } from './coverage.js';
import { matching } from './event-filter.store.js';
import { BIN_GROWTH, MAX_USER_HASHES, ZERO_BIN } from './sketches.js';
import type { Rebuild } from './stale-days.store.js';

const COUNT_FIELDS = [...PHASES.map((phase) => `${phase}Count`), 'durationCount', 'durationSum'];

export const COUNT_COLUMNS = Prisma.raw(COUNT_FIELDS.map(columnOf).join(', '));

export const COUNTS_OF_EVENTS = Prisma.raw(`
  ${PHASES.map((phase) => `count(*) FILTER (WHERE phase = '${phase}') AS ${phase}_count`).join(', ')},
  count(duration_ms) AS duration_count, coalesce(sum(duration_ms), 0) AS duration_sum`);

/** As floating-point numbers, which hold any count exactly, and which the driver does not turn into text. */
export const SUMS_OF_COUNTS = Prisma.raw(
  COUNT_FIELDS.map((field) => `coalesce(sum(${columnOf(field)}), 0)::float8 AS "${field}"`).join(', '),
);

export const DURATION_BIN = Prisma.raw(
  `CASE WHEN duration_ms = 0 THEN ${ZERO_BIN} ELSE ceil(ln(duration_ms) / ${Math.log(BIN_GROWTH)}::float8)::integer END`,
);

export const FAILURE = sql`CASE WHEN phase = 'fail' THEN nullif(attributes ->> 'error', '') END`;

export const valueOfDimension = (dimension: Dimension): Sql =>
  Prisma.raw(`coalesce(${columnOf(dimension)}::text, '')`);

/** An array of the smallest of the values `hash` in a relation. */
export const smallestHashes = (from: Sql): Sql =>
  sql`ARRAY(SELECT DISTINCT hash FROM ${from} AND hash IS NOT NULL ORDER BY hash LIMIT ${MAX_USER_HASHES})`;

const ALL_DIMENSIONS = ['', ...DIMENSIONS.map(columnOf)];

export const ROLLUP_COLUMNS = sql`
  team_id, site_id, metric, period, starts_at, dimension, value, is_dev, ${COUNT_COLUMNS},
  duration_bins, duration_bin_counts, errors, error_counts, user_hashes`;

/** A select list of two arrays: the distinct values `entry` of a relation, and the sum of `weight` for each. */
const tally = (from: Sql, weight: Sql) => sql`
  SELECT coalesce(array_agg(entry), '{}') AS entries, coalesce(array_agg(total), '{}') AS totals
  FROM (SELECT entry, sum(${weight}) AS total FROM ${from} AND entry IS NOT NULL GROUP BY entry) tallied`;

function ofPeriod({ metric, ...site }: Rebuild, period: 'hour' | 'day', starts: Date[]): Sql {
  const times = starts.map((start) => start.toISOString());
  return sql`${whereSite(site)} AND metric = ${metric} AND period = ${period} AND starts_at = ANY(${times}::timestamptz[])`;
}

export async function deleteRollups(
  tx: Tx,
  rebuild: Rebuild,
  period: 'hour' | 'day',
  starts: Date[],
): Promise<void> {
  await queryDirect(
    tx,
    sql`DELETE FROM metric_rollups WHERE ${ofPeriod(rebuild, period, starts)} AND dimension = ANY(${ALL_DIMENSIONS}::text[])`,
  );
}

export async function rollUpHour(tx: Tx, rebuild: Rebuild, start: Date): Promise<void> {
  const { teamId, siteId, metric } = rebuild;
  const events = matching({
    teamId,
    siteId,
    metric,
    dataMode: 'all',
    since: start,
    before: addMs(start, HOUR),
  });
  const values = DIMENSIONS.map(
    (dimension) => sql`(${columnOf(dimension)}::text, ${valueOfDimension(dimension)})`,
  );
  await queryDirect(
    tx,
    sql`
    INSERT INTO metric_rollups (${ROLLUP_COLUMNS})
    SELECT ${teamId}::uuid, ${siteId}::uuid, ${metric}, 'hour', ${start.toISOString()}::timestamptz, dimension, value, is_dev,
      ${COUNT_COLUMNS}, durations.entries, durations.totals, errors.entries, errors.totals,
      ${smallestHashes(sql`unnest(hashes) hash WHERE TRUE`)}
    FROM (
      SELECT dimension, value, is_dev, ${COUNTS_OF_EVENTS}, array_agg(bin) AS bins, array_agg(hash) AS hashes,
        array_agg(failure) FILTER (WHERE failure IS NOT NULL) AS failures
      FROM (
        SELECT ${Prisma.raw(DIMENSIONS.map(columnOf).join(', '))}, is_dev, phase, duration_ms,
          ${DURATION_BIN} AS bin, hashtext(user_id) AS hash, ${FAILURE} AS failure
        FROM analytics_events WHERE ${events} OFFSET 0
      ) event, LATERAL (VALUES ('', ''), ${Prisma.join(values)}) AS field(dimension, value)
      GROUP BY dimension, value, is_dev
    ) grouped,
      LATERAL (${tally(sql`unnest(bins) entry WHERE TRUE`, sql`1`)}) durations,
      LATERAL (${tally(sql`unnest(failures) entry WHERE TRUE`, sql`1`)}) errors`,
  );
}

export async function rollUpDay(tx: Tx, rebuild: Rebuild): Promise<void> {
  const { teamId, siteId, metric, day } = rebuild;
  const hours = ofPeriod(rebuild, 'hour', hoursOf({ day, hours: 2 ** 24 - 1 }));
  const ofGroup = (entries: Sql) => sql`
    metric_rollups hourly, ${entries}
    WHERE ${hours} AND (hourly.dimension, hourly.value, hourly.is_dev) = (grouped.dimension, grouped.value, grouped.is_dev)`;
  await queryDirect(
    tx,
    sql`
    INSERT INTO metric_rollups (${ROLLUP_COLUMNS})
    SELECT ${teamId}::uuid, ${siteId}::uuid, ${metric}, 'day', ${day.toISOString()}::timestamptz, dimension, value, is_dev,
      ${Prisma.raw(COUNT_FIELDS.map((field) => `"${field}"`).join(', '))},
      durations.entries, durations.totals, failures.entries, failures.totals,
      ${smallestHashes(ofGroup(sql`unnest(user_hashes) hash`))}
    FROM (
      SELECT dimension, value, is_dev, ${SUMS_OF_COUNTS} FROM metric_rollups
      WHERE ${hours} AND dimension = ANY(${ALL_DIMENSIONS}::text[]) GROUP BY dimension, value, is_dev
    ) grouped,
      LATERAL (${tally(ofGroup(sql`unnest(duration_bins, duration_bin_counts) AS bin(entry, weight)`), sql`weight`)}) durations,
      LATERAL (${tally(ofGroup(sql`unnest(errors, error_counts) AS error(entry, weight)`), sql`weight`)}) failures`,
  );
}
