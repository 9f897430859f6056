import { MIB } from '../../format/limits.js';
import { inBatches } from '../../platform/batches.js';
import { addMs, DAY, HOUR } from '../../platform/clock.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { allOf, columnOf, sql, type Sql, whereSite } from '../../platform/database/sql.js';
import { orNotFound } from '../../platform/http/problem.js';
import type { MetricAggregate, MetricCounts, MetricFilter, NamedCount } from '../events/event-store.js';
import { type Dimension, DIMENSIONS, PHASES } from '../events/event.js';
import type { TimeRange } from '../events/time-groups.js';
import type { Coverage } from './coverage.js';
import { EVENT_HOUR, EVENT_QUARTER_HOUR, eventsIn, inMode, matching, spansOf } from './event-filter.store.js';
import {
  COUNT_COLUMNS,
  COUNTS_OF_EVENTS,
  DURATION_BIN,
  FAILURE,
  ROLLUP_COLUMNS,
  smallestHashes,
  SUMS_OF_COUNTS,
  valueOfDimension,
} from './rollups.store.js';
import { PERCENTILES } from './sketches.js';

const TOP_ERRORS = 20;
const HASH_BYTES_AT_ONCE = 2 * MIB;

/** In the binary form of a Postgres array, a header comes first, and each entry follows its length. */
const ARRAY_HEADER_BYTES = 20;
const ARRAY_ENTRY_BYTES = 8;

/** Reads one metric's figures for one filter, from rollups where the coverage has them and otherwise from events. */
export class MetricSource {
  /** The rollups of one value of this field are read, or without it those of all events. */
  private readonly filteredBy: Dimension | undefined;

  constructor(
    private readonly tx: Tx,
    private readonly filter: MetricFilter,
    private readonly coverage: Coverage,
  ) {
    this.filteredBy = DIMENSIONS.find((dimension) => filter[dimension]);
  }

  async totals(): Promise<MetricCounts> {
    const [totals] = await this.query<MetricCounts>(sql`
      SELECT ${SUMS_OF_COUNTS} FROM (
        SELECT ${COUNT_COLUMNS} FROM ${this.rollups(COUNT_COLUMNS)}
        UNION ALL SELECT ${COUNTS_OF_EVENTS} FROM ${this.events(sql`phase, duration_ms`)}
      ) parts`);
    return orNotFound(totals, 'metric');
  }

  /** The largest groups first. */
  byDimension(dimension: Dimension, limit: number): Promise<MetricAggregate['groups']> {
    const total = Prisma.raw(PHASES.map((phase) => `${phase}_count`).join(' + '));
    return this.query(sql`
      SELECT nullif(value, '') AS value, ${SUMS_OF_COUNTS} FROM (
        SELECT value, ${COUNT_COLUMNS} FROM ${this.rollups(sql`value, ${COUNT_COLUMNS}`, dimension)}
        UNION ALL
        SELECT value, ${COUNTS_OF_EVENTS} FROM ${this.events(sql`${valueOfDimension(dimension)} AS value, phase, duration_ms`)}
        GROUP BY value
      ) parts
      GROUP BY parts.value ORDER BY sum(${total}) DESC, parts.value COLLATE "C" LIMIT ${limit}`);
  }

  byHour(limit: number): Promise<Array<MetricCounts & { start: Date }>> {
    const { days, hours } = this.coverage;
    const rollups = this.rollupsOf('hour', [...days, ...hours], sql`starts_at, ${COUNT_COLUMNS}`);
    return this.query(sql`
      SELECT starts_at AS start, ${SUMS_OF_COUNTS} FROM (
        ${rollups} UNION ALL
        SELECT ${EVENT_HOUR}, ${COUNTS_OF_EVENTS} FROM ${this.events(sql`occurred_at, phase, duration_ms`)} GROUP BY 1
      ) parts
      GROUP BY 1 ORDER BY 1 LIMIT ${limit}`);
  }

  byQuarterHour(hours: TimeRange[]): Promise<Array<MetricCounts & { start: Date }>> {
    return this.query(sql`
      SELECT start, ${SUMS_OF_COUNTS} FROM (
        SELECT ${EVENT_QUARTER_HOUR} AS start, ${COUNTS_OF_EVENTS}
        FROM ${eventsIn(hours, this.filter, sql`occurred_at, phase, duration_ms`)} GROUP BY 1
      ) parts
      GROUP BY 1 ORDER BY 1`);
  }

  errors(): Promise<NamedCount[]> {
    return this.query(sql`
      SELECT name, sum(count)::float8 AS count FROM (
        SELECT name, count FROM ${this.rollups(sql`errors, error_counts`)}, unnest(errors, error_counts) AS error(name, count)
        UNION ALL SELECT name, 1 FROM ${this.events(sql`${FAILURE} AS name`)} WHERE name IS NOT NULL
      ) parts
      GROUP BY name ORDER BY 2 DESC, name COLLATE "C" LIMIT ${TOP_ERRORS}`);
  }

  async exactDistribution(): Promise<Pick<MetricAggregate, 'percentiles' | 'users'>> {
    const [distribution] = await this.query<Pick<MetricAggregate, 'percentiles' | 'users'>>(sql`
      SELECT to_json(percentile_cont(${PERCENTILES}::float8[]) WITHIN GROUP (ORDER BY duration_ms)) AS percentiles,
        count(DISTINCT user_id COLLATE "C")::integer AS users
      FROM analytics_events WHERE ${matching(this.filter)}`);
    return orNotFound(distribution, 'metric');
  }

  durationBins(): Promise<Array<{ bin: number; count: number }>> {
    return this.query(sql`
      SELECT bin, sum(count)::float8 AS count FROM (
        SELECT bin, count FROM ${this.rollups(sql`duration_bins, duration_bin_counts`)},
          unnest(duration_bins, duration_bin_counts) AS histogram(bin, count)
        UNION ALL SELECT bin, 1 FROM ${this.events(sql`${DURATION_BIN} AS bin`)} WHERE bin IS NOT NULL
      ) parts
      GROUP BY bin ORDER BY bin`);
  }

  /** A year of a large site's hashes is hundreds of megabytes, so they are read a few at a time. */
  async *userHashes(): AsyncGenerator<Int32Array> {
    const { days, hours, events } = this.coverage;
    for (const [period, ranges, length] of [
      ['day', days, DAY],
      ['hour', hours, HOUR],
    ] as const) {
      const sizes = await this.query<{ start: Date; bytes: number }>(sql`
        SELECT starts_at AS start, sum(bytes)::float8 AS bytes
        FROM (${this.rollupsOf(period, ranges, sql`starts_at, pg_column_size(user_hashes) AS bytes`)}) rollup GROUP BY 1`);
      for (const batch of inBatches(sizes, { bytes: HASH_BYTES_AT_ONCE, sizeOf: ({ bytes }) => bytes })) {
        const starts = batch.map(({ start }) => ({ since: start, before: addMs(start, length) }));
        yield* this.readHashes(this.rollupsOf(period, starts, sql`array_send(user_hashes) AS hashes`));
      }
    }
    if (events.length === 0) return;
    const hashes = smallestHashes(sql`${this.events(sql`hashtext(user_id) AS hash`)} WHERE TRUE`);
    yield* this.readHashes(sql`SELECT array_send(${hashes}) AS hashes`);
  }

  private async *readHashes(statement: Sql): AsyncGenerator<Int32Array> {
    for (const { hashes: bytes } of await this.query<{ hashes: Uint8Array }>(statement)) {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const hashes = new Int32Array(Math.max(0, bytes.length - ARRAY_HEADER_BYTES) / ARRAY_ENTRY_BYTES);
      for (let index = 0; index < hashes.length; index += 1)
        hashes[index] = view.getInt32(ARRAY_HEADER_BYTES + index * ARRAY_ENTRY_BYTES + 4);
      yield hashes;
    }
  }

  private events(columns: Sql): Sql {
    return eventsIn(this.coverage.events, this.filter, columns);
  }

  private rollups(columns: Sql, dimension?: Dimension): Sql {
    const { days, hours } = this.coverage;
    return sql`(${this.rollupsOf('day', days, columns, dimension)} UNION ALL ${this.rollupsOf('hour', hours, columns, dimension)}) rollup`;
  }

  private rollupsOf(
    period: 'day' | 'hour',
    ranges: TimeRange[],
    columns: Sql,
    dimension = this.filteredBy,
  ): Sql {
    const { filter, filteredBy } = this;
    const condition = allOf(
      whereSite(filter),
      sql`metric = ${filter.metric} AND period = ${period} AND dimension = ${columnOf(dimension ?? '')}`,
      filteredBy && sql`value = ${filter[filteredBy]}`,
      inMode(filter.dataMode),
    );
    return sql`
      SELECT ${columns} FROM ${spansOf(ranges)}, LATERAL (
        SELECT ${ROLLUP_COLUMNS} FROM metric_rollups
        WHERE ${condition} AND starts_at >= span.since AND starts_at < span.before OFFSET 0
      ) found`;
  }

  private query<Result>(statement: Sql): Promise<Result[]> {
    return queryDirect(this.tx, statement);
  }
}
