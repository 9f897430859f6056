import { setTimeout as sleep } from 'node:timers/promises';
import { addSites, checked, endOf, syncAll } from './support/sites.js';
import { formatNumber, percentile } from './support/results.js';
import { ITEMS_PER_SITE } from './support/standard-site.js';
import { createTeam, timeRequest } from './support/team.js';

const SITES = 100_000;
const HOSTS = 250;

/** @type {(testbed: import('./support/testbed.js').Testbed) => Promise<import('./support/results.js').Result[]>} */
export async function measureRound(testbed) {
  /** @type {string[]} */
  const urls = await (await testbed.start('sites')).ask('urls', SITES);
  await addSites(testbed, urls);
  checked(await syncAll(testbed, urls.slice(0, HOSTS)), true);
  await copyFirstSyncs(testbed);
  const team = await createTeam(testbed, 'bench');
  for (const site of [0, 1]) await team.addSite(site, ITEMS_PER_SITE);

  let isOver = false;
  const [runs, times] = await Promise.all([
    syncAll(testbed, urls).finally(() => (isOver = true)),
    watchApi(),
  ]);
  async function watchApi() {
    const times = [];
    for (; !isOver; await sleep(100))
      times.push(await timeRequest(`${team.url}/roadmap-items`, team.headers));
    return times;
  }

  const seconds = percentile(checked(runs, false).map(endOf), 1) / 1000;
  const peak = await testbed.copper.ask('peakMemory');
  const p99 = percentile(times, 0.99);
  const latency = `median ${formatNumber(percentile(times, 0.5))} ms, p99 ${formatNumber(p99)} ms`;
  return [
    {
      work: '100,000 unchanged sites, all due at once',
      copper: `${formatNumber(seconds)} s`,
      target: '≤ 900 s',
      holds: seconds <= 900,
    },
    {
      work: 'Peak memory meanwhile',
      copper: `${formatNumber(peak)} MB`,
      target: '< 512 MB',
      holds: peak < 512,
    },
    { work: 'Admin list meanwhile', copper: latency, target: 'p99 ≤ 500 ms', holds: p99 <= 500 },
  ];
}

/**
 * The sites of one host send the same content, so the others get the reading and the snapshot of the one that was
 * synced. They get no items, which an unchanged sync does not touch and which would take 15 GB.
 * @param {import('./support/testbed.js').Testbed} testbed
 */
async function copyFirstSyncs({ query }) {
  await query(`
    WITH synced AS MATERIALIZED (
      SELECT split_part(url, '/', 3) AS host, last_reading, snapshots.* FROM integrations JOIN snapshots USING (team_id, site_id)
    ), copied AS (
      UPDATE integrations SET last_reading = synced.last_reading FROM synced
      WHERE split_part(url, '/', 3) = host AND integrations.last_reading IS NULL
      RETURNING integrations.team_id, integrations.site_id, host
    )
    INSERT INTO snapshots
      (id, team_id, site_id, number, content_hash, packed_modules, readable_modules, size_bytes, created_at, fetched_at, expires_at)
    SELECT gen_random_uuid(), copied.team_id, copied.site_id, number, content_hash, packed_modules, readable_modules, size_bytes,
      created_at, fetched_at, expires_at
    FROM copied JOIN synced USING (host)`);
  await query('VACUUM ANALYZE');
}
