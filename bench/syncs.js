import { addSites, checked, endOf, goRound } from './support/fleet.js';
import { figure, inTurns, percentile, rateResult, timeResult } from './support/results.js';

/** @typedef {import('./support/stage.js').Stage} Stage */
/** @typedef {import('./support/results.js').Result} Result */

/** @type {(stage: Stage) => Promise<Result[]>} */
export async function measureSyncs(stage) {
  const sites = await stage.start('sites');
  const floor = await stage.start('sync-floor');
  /** @type {string[]} */
  const urls = await sites.ask('urls', 3_000);
  await addSites(stage, urls);

  /** @type {(some: string[], changed: boolean) => Promise<import('./support/results.js').Speed>} */
  async function sync(some, changed) {
    const runs = checked(await goRound(stage, some), changed);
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
  const afterRest = (work) => () => stage.query('VACUUM ANALYZE').then(work);

  const copperTodo = [...urls];
  const floorTodo = [...urls];
  const processes = [stage.copper, floor];
  const first = await inTurns(
    3,
    afterRest(() => sync(copperTodo.splice(0, 1_000), true)),
    afterRest(() => floor.ask('store', { urls: floorTodo.splice(0, 1_000), databaseUrl: stage.databaseUrl })),
  );
  const results = [await rateResult('First sync of 1,000 sites', 0.4, first, processes)];

  await stage.query('VACUUM ANALYZE');
  const [{ bytes }] = await stage.query(`SELECT sum(pg_total_relation_size(relid))::float8 AS bytes
    FROM pg_stat_user_tables WHERE schemaname = 'public' AND relname <> 'floor_items'`);
  results.push({
    work: 'Stored for a site after its first sync',
    copper: `${figure(bytes / urls.length / 1000)} KB`,
  });
  const unchanged = await inTurns(
    3,
    () => sync(urls, false),
    () => floor.ask('fetch', urls),
  );
  results.push(await rateResult('Scheduled sync of unchanged sites', 0.5, unchanged, processes));
  results.push(await growthOf(stage, urls.length, () => sync(urls, false)));

  const some = urls.slice(0, 2_000);
  const hanging = new Set(some.filter((_, site) => site % 5 === 0));
  const healthyDelay = async () =>
    percentile(
      checked(
        (await goRound(stage, some)).filter(({ url }) => !hanging.has(url)),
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
 * @type {(stage: Stage, syncs: number, work: () => Promise<unknown>) => Promise<Result>}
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
  const each = (/** @type {string} */ kind) => figure((after[kind] - before[kind]) / syncs);
  return {
    work: 'Growth for an unchanged sync',
    copper: `${each('stored')} bytes, and ${each('logged')} of WAL`,
  };
}
