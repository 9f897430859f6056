import assert from 'node:assert/strict';
import { cp, mkdtemp, readFile, rm } from 'node:fs/promises';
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
const MAX_WAIT_MS = 300_000;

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

const READ_PATHS = [
  'roadmap-items?q=lantern',
  'roadmap-summary',
  'sites/site-0/sync-runs?limit=200',
  'sites/site-1/sync-runs?limit=200',
];

/**
 * Has version 0.1.0 fill a data folder, and times its upgrade. A copy is upgraded too, and killed while it moves the runs
 * and again while it goes through the sites.
 * @type {() => Promise<import('./support/results.js').Result[]>}
 */
export async function measureUpgrade() {
  const original = await mkdtemp(join(tmpdir(), 'copper-bench-'));
  const copy = `${original}-copy`;
  let server = serveCommand(installFirstRelease(), original);
  /** @type {(text: string) => Promise<void>} */
  async function untilLogged(text) {
    const end = performance.now() + MAX_WAIT_MS;
    while (!server.log.some((line) => line.includes(text))) {
      assert(performance.now() < end, `Copper did not log "${text}": ${server.log.join('\n')}`);
      await sleep(50);
    }
  }

  try {
    const { url } = await server.ready();
    const team = await createTeam({ url }, 'bench');
    for (let site = 0; site < SITES; site += 1) await team.addSite(site, ITEMS_PER_SITE);
    await query(original, ADD_RUNS, [JSON.stringify([WARNING])]);
    await query(original, 'VACUUM ANALYZE');
    /** @type {(base: string) => Promise<unknown[]>} */
    const answersAt = (base) =>
      Promise.all(
        READ_PATHS.map(async (path) =>
          (await fetchOk(`${team.url.replace(url, base)}/${path}`, team)).json(),
        ),
      );
    const before = await answersAt(url);
    await server.stop();
    await cp(original, copy, { recursive: true });

    /** @param {string} dataDir */
    async function upgradeToEnd(dataDir) {
      const start = performance.now();
      server = serveCommand(resolve('.'), dataDir);
      await untilLogged('upgraded a site');
      const migratedMs = performance.now() - start;
      while ((await query(dataDir, 'SELECT FROM site_upgrades')).length > 0) await sleep(200);
      const totalMs = performance.now() - start;

      assertHolds(await answersAt((await server.ready()).url), before);
      const counts =
        'SELECT (SELECT count(*)::integer FROM roadmap_items) AS items, (SELECT count(*)::integer FROM sync_runs) AS runs';
      assert.deepEqual(await query(dataDir, counts), [
        { items: SITES * ITEMS_PER_SITE, runs: SITES * RUNS_PER_SITE },
      ]);
      await server.stop();
      return [migratedMs, totalMs].map((ms) => formatNumber(ms / 1_000));
    }
    const [migrated, total] = await upgradeToEnd(original);

    for (const moment of ['sync_reports', 'upgraded a site']) {
      server = serveCommand(resolve('.'), copy);
      await untilLogged(moment);
      await sleep(1_000);
      await server.stop('SIGKILL');
    }
    const [, rest] = await upgradeToEnd(copy);
    return [
      {
        work: 'Upgrade of 100,000 items and 1,000,000 runs',
        copper: `${total} s, of which ${migrated} s until it is migrated`,
      },
      { work: 'The rest of an upgrade that was killed twice', copper: `${rest} s` },
    ];
  } finally {
    await server.stop();
    for (const folder of [original, copy]) await rm(folder, { recursive: true, force: true });
  }
}

/** @type {(dataDir: string, text: string, values?: unknown[]) => Promise<any[]>} */
async function query(dataDir, text, values) {
  const { databasePassword } = JSON.parse(await readFile(join(dataDir, 'secrets.json'), 'utf8'));
  const url = await new Cluster(clusterFolderIn(dataDir)).url(databasePassword);
  return withConnection(url, async (client) => (await client.query(text, values)).rows);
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
