import { load } from './support/load.js';
import { alternate, rateResult } from './support/results.js';
import { ITEMS_PER_SITE } from './support/standard-site.js';
import { createTeam, fetchOk } from './support/team.js';

/** @type {(testbed: import('./support/testbed.js').Testbed) => Promise<import('./support/results.js').Result[]>} */
export async function measureRequests(testbed) {
  const team = await createTeam(testbed, 'bench');
  const baseline = await testbed.start('request-baseline');
  for (let site = 0; site < 40; site += 1) await team.addSite(site, ITEMS_PER_SITE);
  await team.send('PUT', '/sites/site-0/portal', { enabled: true, slug: 'bench' });
  await testbed.query('VACUUM ANALYZE');

  /** @type {(work: string, least: number, urls: [string, string], headers?: Record<string, string>) => ReturnType<typeof rateResult>} */
  async function compare(work, least, [url, baselineUrl], headers = {}) {
    for (const warmed of [url, baselineUrl]) await load(warmed, headers, 2);
    const speeds = await alternate(
      5,
      () => load(url, headers, 2),
      () => load(baselineUrl, headers, 2),
    );
    return rateResult(work, least, speeds, [testbed.copper, baseline]);
  }

  const roadmap = `${testbed.url}/api/v1/projects/bench/roadmap`;
  const bytesBaseline = await baseline.ask(
    'bytes',
    Buffer.from(await (await fetchOk(roadmap)).arrayBuffer()),
  );
  const listBaseline = await baseline.ask('list', { databaseUrl: testbed.databaseUrl, teamId: team.id });
  return [
    await compare(
      'Admin list of 50 items, with an API key',
      0.6,
      [`${team.url}/roadmap-items`, listBaseline],
      team.headers,
    ),
    await compare('Public roadmap, cached', 0.8, [roadmap, bytesBaseline]),
  ];
}
