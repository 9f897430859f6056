import assert from 'node:assert/strict';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cluster } from '#dist/platform/database/embedded/cluster.js';
import { clusterFolderIn } from '#dist/platform/database/embedded/data-folder.js';
import { withConnection } from '#dist/platform/database/with-connection.js';
import { installFirstRelease, serveCommand } from './support/release.js';
import { formatNumber } from './support/results.js';
import { createTeam, fetchOk } from './support/team.js';

const SITES = 40;
const ITEMS_PER_SITE = 2_500;
const RUNS_PER_SITE = 25_000;

/** Runs of the last ten days. Every hundredth has failed, and every other site has a warning in each. */
const ADD_RUNS = `
  INSERT INTO sync_runs (id, team_id, site_id, trigger, status, changed, not_modified, error_code, error_message, modules,
    warnings, omitted_warnings, started_at, duration_ms)
  SELECT (lpad(to_hex(n), 8, '0') || substr(md5(slug || n), 9))::uuid, team_id, id, 'schedule',
    (CASE WHEN failed THEN 'failed' ELSE 'succeeded' END)::run_status, false, false,
    CASE WHEN failed THEN 'timeout' END, CASE WHEN failed THEN 'The endpoint did not answer.' END,
    CASE WHEN NOT failed THEN jsonb_build_object(
      'roadmaps', jsonb_build_object('status', 'imported', 'imported', n / 500, 'skipped', 0),
      'blog', jsonb_build_object('status', 'absent', 'imported', 0, 'skipped', 0)) END,
    CASE WHEN NOT failed AND slug ~ '[02468]$' THEN $1::jsonb ELSE '[]' END, 0,
    now() - interval '10 days' * (1 - n / ${RUNS_PER_SITE}.0), 80
  FROM generate_series(1, ${RUNS_PER_SITE}) n, LATERAL (SELECT n % 100 = 50 AS failed) outcome, sites ORDER BY n`;

const WARNING = {
  module: 'envelope',
  severity: 'notice',
  code: 'envelope_field',
  path: 'site',
  message: 'The field is missing.',
  count: 1,
  examples: [],
};

/**
 * Has version 0.1.0 fill a data folder, and upgrades it. The first attempt is killed while it moves the runs, and the
 * second while it goes through the sites.
 * @type {() => Promise<import('./support/results.js').Result[]>}
 */
export async function measureUpgrade() {
  const dataDir = await mkdtemp(join(tmpdir(), 'copper-bench-'));
  let server = serveCommand(installFirstRelease(), dataDir);
  /** @type {(text: string, values?: unknown[]) => Promise<any[]>} */
  async function query(text, values) {
    const { databasePassword } = JSON.parse(await readFile(join(dataDir, 'secrets.json'), 'utf8'));
    const url = await new Cluster(clusterFolderIn(dataDir)).url(databasePassword);
    return withConnection(url, async (client) => (await client.query(text, values)).rows);
  }
  /** @type {(isDone: () => Promise<boolean> | boolean) => Promise<void>} */
  async function until(isDone) {
    while (!(await isDone())) await sleep(200);
  }
  const sitesLeft = async () => (await query('SELECT FROM site_upgrades')).length;

  try {
    const { url } = await server.ready();
    const team = await createTeam({ url }, 'bench');
    for (let site = 0; site < SITES; site += 1) await team.addSite(site, ITEMS_PER_SITE);
    await query(ADD_RUNS, [JSON.stringify([WARNING])]);
    await query('VACUUM ANALYZE');
    const paths = [
      'roadmap-items?q=lantern',
      'roadmap-summary',
      'sites/site-0/sync-runs?limit=200',
      'sites/site-1/sync-runs?limit=200',
    ];
    /** @type {(base: string) => Promise<unknown[]>} */
    const answersAt = (base) =>
      Promise.all(
        paths.map(async (path) => (await fetchOk(`${team.url.replace(url, base)}/${path}`, team)).json()),
      );
    const before = await answersAt(url);
    await server.stop();

    const start = performance.now();
    server = serveCommand(resolve('.'), dataDir);
    await until(() => server.log.some((line) => line.includes('sync_reports')));
    const earlierMs = performance.now() - start;
    await sleep(2_000);
    await server.stop('SIGKILL');

    server = serveCommand(resolve('.'), dataDir);
    const migrated = await server.ready();
    const readyAt = performance.now();
    console.error(server.log.join('\n'));
    assert((await sitesLeft()) > 0, 'The upgrade was over before the second kill.');
    await server.stop('SIGKILL');

    server = serveCommand(resolve('.'), dataDir);
    const { url: upgradedUrl } = await server.ready();
    await until(async () => (await sitesLeft()) === 0);
    const sitesMs = performance.now() - readyAt;

    assertHolds(await answersAt(upgradedUrl), before);
    const [counts] = await query(`SELECT (SELECT count(*)::integer FROM roadmap_items) AS items,
      (SELECT count(*)::integer FROM sync_runs) AS runs`);
    assert.deepEqual(counts, { items: SITES * ITEMS_PER_SITE, runs: SITES * RUNS_PER_SITE });
    return [
      {
        work: 'Upgrade of 100,000 items and 1,000,000 runs, until ready',
        copper: `${formatNumber((earlierMs + migrated.ms) / 1000)} s`,
      },
      {
        work: 'From then until every site is upgraded, after a kill',
        copper: `${formatNumber(sitesMs / 1000)} s`,
      },
    ];
  } finally {
    await server.stop();
    await rm(dataDir, { recursive: true });
  }
}

/**
 * Throws unless `now` has every value of `before`. It may have more fields.
 * @type {(now: any, before: any) => void}
 */
function assertHolds(now, before) {
  if (typeof before !== 'object' || before === null) return assert.equal(now, before);
  if (Array.isArray(before)) assert.equal(now.length, before.length);
  for (const [name, value] of Object.entries(before)) assertHolds(now[name], value);
}
