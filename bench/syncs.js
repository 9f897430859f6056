import { addSites, checked, endOf, syncAll } from './support/sites.js';
import { formatNumber, alternate, percentile, rateResult, timeResult } from './support/results.js';

/** @typedef {import('./support/testbed.js').Testbed} Testbed */
/** @typedef {import('./support/results.js').Result} Result */

/** @type {(testbed: Testbed) => Promise<Result[]>} */
export async function measureSyncs(testbed) {
  const sites = await testbed.start('sites');
  const baseline = await testbed.start('sync-baseline');
  /** @type {string[]} */
  const urls = await sites.ask('urls', 3_000);
  await addSites(testbed, urls);

  /** @type {(some: string[], changed: boolean) => Promise<import('./support/results.js').Speed>} */
  async function sync(some, changed) {
    const runs = checked(await syncAll(testbed, some), changed);
    const span = Math.max(...runs.map(endOf)) - Math.min(...runs.map(({ start }) => start));
    return {
      rate: (1000 * runs.length) / span,
      p99: percentile(
        runs.map(({ duration }) => duration),
        0.99,
      ),
    };
  }
  /** @type {(work: () => Promise<import('./support/results.js').Speed>) => typeof work} */
  const afterRest = (work) => () => testbed.query('VACUUM ANALYZE').then(work);

  const copperTodo = [...urls];
  const baselineTodo = [...urls];
  const processes = [testbed.copper, baseline];
  const first = await alternate(
    3,
    afterRest(() => sync(copperTodo.splice(0, 1_000), true)),
    afterRest(() =>
      baseline.ask('store', { urls: baselineTodo.splice(0, 1_000), databaseUrl: testbed.databaseUrl }),
    ),
  );
  const results = [await rateResult('First sync of 1,000 sites', 0.4, first, processes)];

  await testbed.query('VACUUM ANALYZE');
  const [{ bytes }] = await testbed.query(`SELECT sum(pg_total_relation_size(relid))::float8 AS bytes
    FROM pg_stat_user_tables WHERE schemaname = 'public' AND relname <> 'baseline_items'`);
  results.push({
    work: 'Stored for a site after its first sync',
    copper: `${formatNumber(bytes / urls.length / 1000)} KB`,
  });
  const unchanged = await alternate(
    3,
    () => sync(urls, false),
    () => baseline.ask('fetch', urls),
  );
  results.push(await rateResult('Scheduled sync of unchanged sites', 0.5, unchanged, processes));
  results.push(await growthOf(testbed, urls.length, () => sync(urls, false)));

  const some = urls.slice(0, 2_000);
  const hanging = new Set(some.filter((_, site) => site % 5 === 0));
  const healthyDelay = async () =>
    percentile(
      checked(
        (await syncAll(testbed, some)).filter(({ url }) => !hanging.has(url)),
        false,
      ).map(endOf),
      0.99,
    );
  const usual = await healthyDelay();
  await sites.ask('hang', [...hanging]);
  return [...results, timeResult("Healthy sites' p99 delay while 20% hang", 2, await healthyDelay(), usual)];
}

/**
 * Measures the database's growth between two vacuums, because Postgres reuses the space of replaced rows.
 * @type {(testbed: Testbed, syncs: number, work: () => Promise<unknown>) => Promise<Result>}
 */
async function growthOf({ query }, syncs, work) {
  async function sizes() {
    await query('VACUUM');
    const [row] = await query(`SELECT pg_database_size(current_database())::float8 AS stored,
      (pg_current_wal_lsn() - '0/0')::float8 AS logged`);
    return row;
  }
  const before = await sizes();
  await work();
  const after = await sizes();
  const each = (/** @type {string} */ kind) => formatNumber((after[kind] - before[kind]) / syncs);
  return {
    work: 'Growth for an unchanged sync',
    copper: `${each('stored')} bytes, and ${each('logged')} of WAL`,
  };
}
