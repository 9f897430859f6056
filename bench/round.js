import { setTimeout as sleep } from 'node:timers/promises';
import { addSites, checked, endOf, HOSTS, syncAll } from './support/sites.js';
import { formatNumber, percentile } from './support/results.js';
import { ITEMS_PER_SITE } from './support/standard-site.js';
import { createTeam, timeRequest } from './support/team.js';

const SITES = 500_000;
const SITES_WITH_ITEMS = 10_000;
const CHANGING_SITES = 5_000;

/** @type {(testbed: import('./support/testbed.js').Testbed) => Promise<import('./support/results.js').Result[]>} */
export async function measureRound(testbed) {
  const sites = await testbed.start('sites');
  /** @type {string[]} */
  const urls = await sites.ask('urls', SITES);
  await addSites(testbed, urls.slice(0, SITES_WITH_ITEMS));
  checked(await syncAll(testbed, urls.slice(0, SITES_WITH_ITEMS)), 'changed');
  await addSites(testbed, urls.slice(SITES_WITH_ITEMS));
  await copyFirstSyncs(testbed, urls.slice(0, HOSTS));
  const changing = new Set(urls.slice(0, CHANGING_SITES));
  await sites.ask('change', [...changing]);
  const team = await createTeam(testbed, 'bench');
  for (const site of [0, 1]) await team.addSite(site, ITEMS_PER_SITE);

  let isOver = false;
  await testbed.copper.ask('peakMemory');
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

  for (const run of runs) checked([run], changing.has(run.url) ? 'changed' : 'unchanged');
  const seconds = percentile(runs.map(endOf), 1) / 1000;
  const peak = await testbed.copper.ask('peakMemory');
  const p99 = percentile(times, 0.99);
  const latency = `median ${formatNumber(percentile(times, 0.5))} ms, p99 ${formatNumber(p99)} ms`;
  return [
    {
      work: '500,000 sites, all due at once',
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
 * The sites of one host send the same content, so those that were not synced get the state of one that was. They get no
 * items and an empty snapshot, which would take 85 GB, and whose content an unchanged sync does not touch.
 * @param {import('./support/testbed.js').Testbed} testbed
 * @param {string[]} syncedUrls One for each host.
 */
async function copyFirstSyncs({ query }, syncedUrls) {
  await query(
    `WITH synced AS MATERIALIZED (
      SELECT split_part(url, '/', 3) AS host, last_reading, body_fingerprint, snapshots.*
      FROM integrations JOIN snapshots USING (team_id, site_id) WHERE url = ANY($1)
    ), copied AS (
      UPDATE integrations SET last_reading = synced.last_reading, body_fingerprint = synced.body_fingerprint FROM synced
      WHERE split_part(url, '/', 3) = host AND integrations.last_reading IS NULL
      RETURNING integrations.team_id, integrations.site_id, host
    )
    INSERT INTO snapshots
      (id, team_id, site_id, number, content_hash, packed_modules, readable_modules, size_bytes, created_at, fetched_at, expires_at)
    SELECT gen_random_uuid(), copied.team_id, copied.site_id, number, content_hash, '', readable_modules, size_bytes,
      created_at, fetched_at, expires_at
    FROM copied JOIN synced USING (host)`,
    [syncedUrls],
  );
  await query('VACUUM ANALYZE');
}
