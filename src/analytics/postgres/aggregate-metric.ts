import { yieldIfBusy } from '../../platform/concurrency/time-slices.js';
import type { Tx } from '../../platform/database/database.js';
import {
  type MetricAggregate,
  type MetricCounts,
  type MetricFilter,
  type MetricGrouping,
  totalOf,
} from '../events/event-store.js';
import { DIMENSIONS } from '../events/event.js';
import { groupByTime } from '../events/time-groups.js';
import { coverageOf } from './coverage.js';
import { MetricSource } from './metric-source.store.js';
import { percentilesOf, UserSketch } from './sketches.js';
import { listStaleDays } from './stale-days.store.js';

/** Up to this many matching events, percentiles and users are computed from the events themselves. */
const MAX_EXACT_EVENTS = 100_000;

/** A rollup is about one field at most, and never about a user. */
function hasRollups(filter: MetricFilter, grouping: MetricGrouping | undefined): boolean {
  const groupedBy = grouping && 'dimension' in grouping ? grouping.dimension : undefined;
  const fields = DIMENSIONS.filter((dimension) => filter[dimension] || dimension === groupedBy);
  return !filter.userId && fields.length <= 1;
}

export async function aggregateMetric(
  tx: Tx,
  filter: MetricFilter,
  grouping?: MetricGrouping,
): Promise<MetricAggregate> {
  const { since, before } = filter;
  const rolledUp = new MetricSource(tx, filter, coverageOf(filter, await listStaleDays(tx, filter)));
  const raw = new MetricSource(tx, filter, { days: [], hours: [], events: [{ since, before }] });
  const source = hasRollups(filter, undefined) ? rolledUp : raw;

  const totals = await source.totals();
  const count = totalOf(totals);
  const isApproximate = source === rolledUp && count > MAX_EXACT_EVENTS;
  if (count === 0) return { ...totals, percentiles: null, users: 0, isApproximate, errors: [], groups: [] };
  return {
    ...totals,
    ...(await (isApproximate ? estimateDistribution(source) : source.exactDistribution())),
    isApproximate,
    errors: totals.failCount > 0 ? await source.errors() : [],
    groups: grouping ? await groupsOf(hasRollups(filter, grouping) ? rolledUp : raw, grouping) : [],
  };
}

async function estimateDistribution(
  source: MetricSource,
): Promise<Pick<MetricAggregate, 'percentiles' | 'users'>> {
  const users = new UserSketch();
  for await (const hashes of source.userHashes()) {
    await yieldIfBusy();
    users.add(hashes);
  }
  return { percentiles: percentilesOf(await source.durationBins()), users: users.estimate() };
}

async function groupsOf(source: MetricSource, grouping: MetricGrouping): Promise<MetricAggregate['groups']> {
  if ('dimension' in grouping) return source.byDimension(grouping.dimension, grouping.limit + 1);
  const groups = await groupByTime<MetricCounts>(grouping, {
    hours: (limit) => source.byHour(limit),
    quarterHours: (hours) => source.byQuarterHour(hours),
  });
  return groups.map(({ start, ...counts }) => ({ ...counts, value: start }));
}
