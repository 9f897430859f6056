import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HEAVY_WORK } from './support/heavy-work.js';
import { formatNumber, percentile } from './support/results.js';
import { createTeam } from './support/team.js';

const MAX_RATIO = 30;
const MAX_MEGABYTES = 768;

/**
 * Gives a function that measures how much some work slows another team's reads down.
 * @param {import('./support/testbed.js').Testbed} testbed
 * @returns {Promise<(name: string, work: () => Promise<unknown>) => Promise<import('./support/results.js').Result>>}
 */
export async function startNeighbour(testbed) {
  const neighbour = await createTeam(testbed, 'neighbour');
  await neighbour.addSite(0, 100);
  const reader = await testbed.start('reader');

  /** @type {(work: () => Promise<unknown>) => Promise<number[]>} */
  async function readTimesDuring(work) {
    await reader.ask('start', { url: `${neighbour.url}/roadmap-items`, headers: neighbour.headers });
    await work();
    return reader.ask('stop');
  }
  await readTimesDuring(() => sleep(5_000));
  const idle = percentile(await readTimesDuring(() => sleep(5_000)), 0.5);

  return async (name, work) => {
    await testbed.copper.ask('peakMemory');
    const start = performance.now();
    const times = await readTimesDuring(work);
    const seconds = (performance.now() - start) / 1_000;
    const megabytes = await testbed.copper.ask('peakMemory');
    const slowest = percentile(times, 1);
    return {
      work: name,
      copper: `slowest ${formatNumber(slowest)} ms, p99 ${formatNumber(percentile(times, 0.99))} ms, ${formatNumber(megabytes)} MB, over ${formatNumber(seconds)} s`,
      baseline: `${formatNumber(idle)} ms`,
      ratio: `${(slowest / idle).toFixed(1)}×`,
      target: `≤ ${MAX_RATIO}×, < ${MAX_MEGABYTES} MB`,
      holds: slowest <= MAX_RATIO * idle && megabytes < MAX_MEGABYTES,
    };
  };
}

/** @type {(testbed: import('./support/testbed.js').Testbed) => Promise<import('./support/results.js').Result[]>} */
export async function measureNeighbour(testbed) {
  const team = await createTeam(testbed, 'busy');
  const sites = await testbed.start('large-sites');
  const measure = await startNeighbour(testbed);
  const folder = await mkdtemp(join(tmpdir(), 'copper-bench-'));
  const context = {
    url: testbed.url,
    team,
    folder,
    largeSiteUrls: (/** @type {number} */ count) => sites.ask('urls', count),
  };
  const results = [];
  try {
    for (const [name, prepare] of Object.entries(HEAVY_WORK))
      results.push(await measure(name, await prepare(context)));
  } finally {
    await rm(folder, { recursive: true });
  }
  return results;
}
