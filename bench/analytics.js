import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { startNeighbour } from './neighbour.js';
import { DAYS, eventJson, postEvents, sendBatches } from './support/events.js';
import { alternate, formatNumber, percentile, rateResult, costResult } from './support/results.js';
import { createTeam, fetchOk } from './support/team.js';

/** @typedef {import('./support/testbed.js').Testbed} Testbed */
/** @typedef {import('./support/results.js').Result} Result */
/** @typedef {Awaited<ReturnType<typeof createTeam>>} Team */

const DAY = 86_400_000;
const MILLION = 1_000_000;

/** What Copper's reply holds, apart from the errors: the totals in one row, and a row for each day. */
const COUNTS = `count(*)::integer AS total, count(*) FILTER (WHERE phase = 'complete') AS completed,
  count(*) FILTER (WHERE phase = 'fail') AS failed, avg(duration_ms) AS average`;
const EVENTS = `analytics_events WHERE site_id = $1 AND metric = 'checkout' AND NOT is_dev AND occurred_at >= $2`;
const PLAIN_QUERY = `
  SELECT NULL AS day, ${COUNTS}, count(DISTINCT user_id)::integer AS users,
    percentile_cont('{0.5,0.95,0.99}'::float8[]) WITHIN GROUP (ORDER BY duration_ms) AS percentiles FROM ${EVENTS}
  UNION ALL SELECT date_trunc('day', occurred_at, 'UTC'), ${COUNTS}, NULL, NULL FROM ${EVENTS} GROUP BY 1
  ORDER BY day NULLS FIRST`;

/** @type {(team: Team, site: string) => Promise<{ id: string, clientKey: string, importKey: string }>} */
async function addSiteWithApp(team, site) {
  const { id } = await team.send('POST', '/sites', { name: site });
  const app = await team.send('POST', `/sites/${site}/apps`, { name: 'App', platform: 'apple' });
  const keyOf = async (/** @type {string} */ type) =>
    (await team.send('POST', `/sites/${site}/apps/${app.id}/keys`, { type })).key;
  return { id, clientKey: await keyOf('client'), importKey: await keyOf('import') };
}

/** @type {(testbed: Testbed) => Promise<Result[]>} */
export async function measureIngest(testbed) {
  const team = await createTeam(testbed, 'bench');
  const { clientKey } = await addSiteWithApp(team, 'shop');
  const baseline = await testbed.start('ingest-baseline');
  const baselineUrl = await baseline.ask('serve', testbed.databaseUrl);
  const url = `${testbed.url}/v1/ingest`;
  const toCopper = () => sendBatches(url, [clientKey], 8, 3);
  const toBaseline = () => sendBatches(baselineUrl, [''], 8, 3);
  await alternate(1, toCopper, toBaseline);
  const ingest = await rateResult(
    'Events taken in, in batches of 100',
    0.4,
    await alternate(5, toCopper, toBaseline),
    [testbed.copper, baseline],
  );

  const keys = [clientKey];
  while (keys.length < 8) keys.push((await addSiteWithApp(team, `shop-${keys.length}`)).clientKey);
  const measure = await startNeighbour(testbed);
  return [
    ingest,
    await measure('A flood of events for eight sites, on 64 connections', () =>
      sendBatches(url, keys, 64, 15),
    ),
  ];
}

/**
 * Imports one metric's events, spread evenly over the last days, and waits for their rollups.
 * @param {Testbed} testbed
 * @param {Team} team
 * @param {string} name
 * @param {number} count
 */
async function addMetricEvents({ url, query }, team, name, count) {
  const site = await addSiteWithApp(team, name);
  const since = Date.now() - DAYS * DAY;
  let sent = 0;
  async function keepImporting() {
    while (sent < count) {
      const first = (sent += 1_000) - 1_000;
      const timeOf = (/** @type {number} */ index) =>
        new Date(since + ((first + index) / count) * DAYS * DAY).toISOString();
      await postEvents(
        `${url}/v1/import`,
        site.importKey,
        Array.from({ length: 1_000 }, (_, index) => eventJson(true, timeOf(index))),
      );
    }
  }
  const start = performance.now();
  await Promise.all([keepImporting(), keepImporting()]);
  while (
    (await query("SELECT FROM stale_metric_days WHERE due_at < now() + interval '30 s' LIMIT 1")).length > 0
  )
    await sleep(500);
  const seconds = (performance.now() - start) / 1_000;
  // Autovacuum would do this within a minute.
  await query('VACUUM ANALYZE');

  const from = new Date(since).toISOString();
  return {
    seconds,
    plainQuery: () => query(PLAIN_QUERY, [site.id, from]),
    /** @type {(more?: string) => Promise<any>} */
    async ask(more = '') {
      const path = `/v1/projects/${site.id}/metrics/checkout/query?since=${from}&group_by=time:day${more}`;
      return /** @type {any} */ (await (await fetchOk(url + path, { headers: team.headers })).json())
        .aggregation;
    },
  };
}

/**
 * The median time of each kind of work. They take turns, after one run each to warm up.
 * @type {(...works: Array<() => Promise<unknown>>) => Promise<number[]>}
 */
async function medianTimes(...works) {
  const times = works.map(() => /** @type {number[]} */ ([]));
  for (let round = 0; round <= 5; round += 1) {
    for (const [index, work] of works.entries()) {
      const start = performance.now();
      await work();
      if (round > 0) times[index]?.push(performance.now() - start);
    }
  }
  return times.map((each) => percentile(each, 0.5));
}

/** @type {(metric: Awaited<ReturnType<typeof addMetricEvents>>, count: number) => Promise<Result[]>} */
async function compareWithPlainQuery({ ask, plainQuery, seconds }, count) {
  const reply = await ask();
  const [totals, ...days] = await plainQuery();
  assert.equal(reply.total_count, count);
  assert.deepEqual(
    reply.groups.map((/** @type {any} */ group) => group.total_count),
    days.map(({ total }) => total),
  );
  const estimates = [reply.unique_users, reply.duration_p50_ms, reply.duration_p95_ms, reply.duration_p99_ms];
  const error = Math.max(
    ...[totals.users, ...totals.percentiles].map((exact, index) => Math.abs(estimates[index] / exact - 1)),
  );
  return [
    { work: `Importing and rolling up ${formatNumber(count)} events`, copper: `${formatNumber(seconds)} s` },
    {
      work: 'Largest error of their users and percentiles',
      copper: `${(100 * error).toFixed(2)}%`,
      target: '≤ 1%',
      holds: error <= 0.01,
    },
  ];
}

/** @type {(testbed: Testbed) => Promise<Result[]>} */
export async function measureMetrics(testbed) {
  const team = await createTeam(testbed, 'bench');
  const metric = await addMetricEvents(testbed, team, 'shop', MILLION);
  const variants = {
    'The same in Asia/Kolkata, whose days start at half past': '&timezone=Asia/Kolkata',
    'The same with one filter': '&app_version=1.1.0',
    'The same with two filters, which have no rollup': '&app_version=1.1.0&environment=ios',
  };
  const [ms = NaN, plainMs = NaN, ...others] = await medianTimes(
    metric.ask,
    metric.plainQuery,
    ...Object.values(variants).map((more) => () => metric.ask(more)),
  );
  const results = [
    costResult('One metric by day, over 1,000,000 events', 0.2, ms, plainMs),
    ...Object.keys(variants).map((work, index) => ({
      work,
      copper: `${formatNumber(others[index] ?? NaN)} ms`,
    })),
    ...(await compareWithPlainQuery(metric, MILLION)),
  ];

  const get = async (/** @type {string} */ path) =>
    (await fetchOk(`${team.url}/sites/shop/${path}`, { headers: team.headers })).json();
  const [summaryMs = NaN] = await medianTimes(() => get('events/summary?since=31d'));
  results.push({
    work: 'The summary of all those events, which has no rollup',
    copper: `${formatNumber(summaryMs)} ms`,
  });

  const measure = await startNeighbour(testbed);
  const heavy = [
    'events/summary?since=31d',
    'events?q=not+there',
    'metrics/checkout/report?since=31d&environment=ios&groupBy=osVersion',
  ];
  const work = () => Promise.all([...heavy, ...heavy].map(get));
  return [...results, await measure('Six queries at once that each read 1,000,000 events', work)];
}

/** @type {(testbed: Testbed) => Promise<Result[]>} */
export async function measureTenMillion(testbed) {
  const team = await createTeam(testbed, 'bench');
  const small = await addMetricEvents(testbed, team, 'small', MILLION);
  const large = await addMetricEvents(testbed, team, 'large', 10 * MILLION);
  const [largeMs = NaN, smallMs = NaN] = await medianTimes(large.ask, small.ask);
  const [{ events, rollups }] = await testbed.query(`
    SELECT sum(pg_total_relation_size(relid))::float8 AS events, pg_total_relation_size('metric_rollups')::float8 AS rollups
    FROM pg_partition_tree('analytics_events')`);
  const perEvent = (/** @type {number} */ bytes) => formatNumber(bytes / (11 * MILLION));
  return [
    costResult('One metric by day, over 10,000,000 events and 1,000,000', 5, largeMs, smallMs),
    ...(await compareWithPlainQuery(large, 10 * MILLION)),
    {
      work: 'Stored for an event, with indexes',
      copper: `${perEvent(events)} bytes, and ${perEvent(rollups)} of rollups`,
    },
  ];
}
