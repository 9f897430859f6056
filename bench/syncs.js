import { addSites, checked, endOf, syncAll } from './support/sites.js';
import { formatNumber, alternate, percentile, rateResult, costResult } from './support/results.js';

/** @typedef {import('./support/testbed.js').Testbed} Testbed */
/** @typedef {import('./support/results.js').Result} Result */
/** @typedef {import('./support/results.js').Speed} Speed */
/** @typedef {{ testbed: Testbed, urls: string[] } & Record<'sites' | 'baseline', import('./support/child.js').Child>} Fleet */

const SITES = 3_000;
const MAX_GROWTH_BYTES = 250;

/** @type {(testbed: Testbed) => Promise<Result[]>} */
export async function measureSyncs(testbed) {
  const sites = await testbed.start('sites');
  const baseline = await testbed.start('sync-baseline');
  const fleet = { testbed, sites, baseline, urls: await sites.ask('urls', SITES) };
  await addSites(testbed, fleet.urls);
  return [
    ...(await measureFirstSyncs(fleet)),
    await measureUnchanged(fleet, 'Scheduled sync of unchanged sites', 0.75, 5),
    await measureGrowth(fleet),
    await measureNotModified(fleet),
    await measureTls(fleet),
    await measureTwoWorkers(fleet),
    await measureHanging(fleet),
  ];
}

/** @type {(testbed: Testbed, urls: string[], expected: Parameters<typeof checked>[1]) => Promise<Speed>} */
async function sync(testbed, urls, expected) {
  const runs = checked(await syncAll(testbed, urls), expected);
  const span = Math.max(...runs.map(endOf)) - Math.min(...runs.map(({ start }) => start));
  const durations = runs.map(({ duration }) => duration);
  return { rate: (1000 * runs.length) / span, p99: percentile(durations, 0.99) };
}

/** @type {(fleet: Fleet) => Promise<Result[]>} */
async function measureFirstSyncs({ testbed, baseline, urls }) {
  const { query, databaseUrl } = testbed;
  /** @type {(work: () => Promise<Speed>) => typeof work} */
  const afterRest = (work) => () => query('VACUUM ANALYZE').then(work);
  const copperTodo = [...urls];
  const baselineTodo = [...urls];
  const speeds = await alternate(
    3,
    afterRest(() => sync(testbed, copperTodo.splice(0, 1_000), 'changed')),
    afterRest(() => baseline.ask('store', { urls: baselineTodo.splice(0, 1_000), databaseUrl })),
  );
  const result = await rateResult('First sync of 1,000 sites', 0.5, speeds, [testbed.copper, baseline]);

  await query('VACUUM ANALYZE');
  const [{ bytes }] = await query(`SELECT sum(pg_total_relation_size(relid))::float8 AS bytes
    FROM pg_stat_user_tables WHERE schemaname = 'public' AND relname <> 'baseline_items'`);
  return [
    result,
    { work: 'Stored for a site after its first sync', copper: `${formatNumber(bytes / SITES / 1000)} KB` },
  ];
}

/** @type {(fleet: Fleet, work: string, least: number | null, rounds: number) => Promise<Result>} */
async function measureUnchanged({ testbed, baseline, urls }, work, least, rounds) {
  const speeds = await alternate(
    rounds,
    () => sync(testbed, urls, 'unchanged'),
    () => baseline.ask('fetch', urls),
  );
  return rateResult(work, least, speeds, [testbed.copper, baseline]);
}

/**
 * Measures the database's growth between two vacuums, because Postgres reuses the space of replaced rows. It takes three
 * rounds, because Postgres adds space to a table in steps.
 * @type {(fleet: Fleet) => Promise<Result>}
 */
async function measureGrowth({ testbed, urls }) {
  const ROUNDS = 3;
  async function sizes() {
    await testbed.query('VACUUM');
    const [row] = await testbed.query(`SELECT pg_database_size(current_database())::float8 AS stored,
      (pg_current_wal_lsn() - '0/0')::float8 AS logged`);
    return row;
  }
  const before = await sizes();
  let after = before;
  for (let round = 0; round < ROUNDS; round += 1) {
    await sync(testbed, urls, 'unchanged');
    after = await sizes();
  }
  const each = (/** @type {string} */ kind) => (after[kind] - before[kind]) / (ROUNDS * SITES);
  return {
    work: 'Growth for an unchanged sync',
    copper: `${formatNumber(each('stored'))} bytes, and ${formatNumber(each('logged'))} of WAL`,
    target: `≤ ${MAX_GROWTH_BYTES} bytes`,
    holds: each('stored') <= MAX_GROWTH_BYTES,
  };
}

/** @type {(fleet: Fleet) => Promise<Result>} */
async function measureNotModified({ testbed, sites, baseline, urls }) {
  const etag = '"1"';
  await sites.ask('sendEtag', etag);
  await sync(testbed, urls, 'unchanged');
  const speeds = await alternate(
    3,
    () => sync(testbed, urls, 'not modified'),
    () => baseline.ask('revalidate', { urls, etag }),
  );
  await sites.ask('sendEtag', null);
  return rateResult('Sync of sites that answer 304', null, speeds, [testbed.copper, baseline]);
}

/** @type {(fleet: Fleet) => Promise<Result>} */
async function measureTls(fleet) {
  /** @type {string[]} */
  const urls = await fleet.sites.ask('tlsUrls', 1_000);
  const plainUrls = fleet.urls.slice(0, urls.length);
  /** @type {(from: string[], to: string[]) => Promise<unknown>} */
  const move = (from, to) =>
    fleet.testbed.query(
      'UPDATE integrations SET url = new FROM unnest($1::text[], $2::text[]) AS moved(old, new) WHERE url = old',
      [from, to],
    );
  await move(plainUrls, urls);
  const result = await measureUnchanged({ ...fleet, urls }, 'Sync of unchanged sites over TLS', null, 3);
  await move(urls, plainUrls);
  return result;
}

/**
 * The sites change, because unchanged ones would all be synced before the second worker's next poll.
 * @type {(fleet: Fleet) => Promise<Result>}
 */
async function measureTwoWorkers({ testbed, sites, urls }) {
  const some = urls.slice(0, 1_500);
  let isChanged = false;
  async function withOne() {
    isChanged = !isChanged;
    await sites.ask('change', isChanged ? some : []);
    return sync(testbed, some, 'changed');
  }
  const second = await testbed.start('copper');
  async function withTwo() {
    await second.ask('serve', { ...testbed.storage, COPPER_ROLE: 'worker' });
    return withOne().finally(() => second.ask('close'));
  }
  const speeds = await alternate(3, withTwo, withOne);
  return rateResult('Changed sites, two workers against one', null, speeds, [second, testbed.copper]);
}

/** @type {(fleet: Fleet) => Promise<Result>} */
async function measureHanging({ testbed, sites, urls }) {
  const some = urls.slice(0, 2_000);
  const hanging = new Set(some.filter((_, site) => site % 5 === 0));
  async function healthyDelay() {
    const healthy = (await syncAll(testbed, some)).filter(({ url }) => !hanging.has(url));
    return percentile(checked(healthy, 'unchanged').map(endOf), 0.99);
  }
  const usual = await healthyDelay();
  await sites.ask('hang', [...hanging]);
  return costResult("Healthy sites' p99 delay while 20% hang", 2, await healthyDelay(), usual);
}
