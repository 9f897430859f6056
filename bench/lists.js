// Times lists, search and the summary over HTTP, in one team of 10,000 and then 100,000 items of 2 KB.
import { createHash } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { callApi } from '#dist/cli/api-client.js';
import { PRIORITIES, STATUSES } from '#dist/format/roadmap/item.js';
import { readEnvironment } from '#dist/platform/config/environment.js';
import { startServer } from '#dist/server.js';

const ITEMS_OF_A_SITE = 2500;
const REPEATS = 21;
const REQUESTS = [
  'roadmap-items',
  'roadmap-items?sort=title',
  'roadmap-items?status=paused&priority=high',
  'roadmap-items?tag=tag-7',
  'roadmap-items?site=site-1',
  'roadmap-items?q=lamp',
  'roadmap-items?q=not+there',
  'roadmap-summary',
  'roadmap-filters',
];

const folder = await mkdtemp(join(tmpdir(), 'copper-bench-'));
const server = await startServer(
  readEnvironment({
    PORT: '0',
    COPPER_DATA_DIR: folder,
    COPPER_LOG_LEVEL: 'warn',
    COPPER_RATE_LIMITS: 'off',
  }),
);
try {
  const body = { email: 'bench@example.com', password: 'bench-password', teamName: 'Bench' };
  const { token } = /** @type {{ token: string }} */ (await callApi(server.url, '/auth/signup', { body }));
  const small = await fillAndMeasure(token, 0, 4);
  const large = await fillAndMeasure(token, 4, 40);
  console.log('| Request | 10,000 items, ms | 100,000 items, ms |\n| --- | --: | --: |');
  REQUESTS.forEach((request, index) => console.log(`| \`${request}\` | ${small[index]} | ${large[index]} |`));
} finally {
  await server.stop();
  await rm(folder, { recursive: true });
}

/** @type {(token: string, firstSite: number, sites: number) => Promise<string[]>} */
async function fillAndMeasure(token, firstSite, sites) {
  for (let site = firstSite; site < sites; site += 1) {
    await callApi(server.url, '/teams/bench/sites', { token, body: { name: `Site ${site}` } });
    const items = Array.from({ length: ITEMS_OF_A_SITE }, (_, index) =>
      itemNumber(site * ITEMS_OF_A_SITE + index),
    );
    const body = new FormData();
    body.append('files', new Blob([JSON.stringify({ items })]), 'items.json');
    await callApi(server.url, `/teams/bench/sites/site-${site}/roadmap-imports`, { token, body });
  }
  // What autovacuum would do within a minute.
  const client = new pg.Client(server.databaseUrl);
  await client.connect();
  await client.query('VACUUM ANALYZE').finally(() => client.end());

  const medians = [];
  for (const request of REQUESTS) {
    const times = [];
    for (let repeat = 0; repeat < REPEATS; repeat += 1) {
      const start = performance.now();
      await callApi(server.url, `/teams/bench/${request}`, { token });
      times.push(performance.now() - start);
    }
    medians.push(times.sort((a, b) => a - b)[(REPEATS - 1) / 2]?.toFixed(0) ?? '');
  }
  return medians;
}

/** @param {number} number */
function itemNumber(number) {
  const noise = createHash('shake128', { outputLength: 900 }).update(String(number)).digest('hex');
  return {
    slug: `item-${number}`,
    title: `${noise.slice(0, 8)} ${number % 20 === 0 ? 'lamp' : 'shade'}`,
    status: STATUSES[number % 4],
    priority: PRIORITIES[number % 5],
    date: new Date(Date.UTC(2020, 0, 1 + (number % 2003))).toISOString().slice(0, 10),
    phase: number % 7,
    tags: [`tag-${number % 100}`],
    description: noise.replace(/.{7}/g, '$& '),
  };
}
