import { load } from './support/load.js';
import { inTurns, rateResult } from './support/results.js';
import { ITEMS_OF_A_SITE } from './support/standard-site.js';
import { createTeam, fetchOk } from './support/team.js';

/** @type {(stage: import('./support/stage.js').Stage) => Promise<import('./support/results.js').Result[]>} */
export async function measureRequests(stage) {
  const team = await createTeam(stage, 'bench');
  const floor = await stage.start('request-floor');
  for (let site = 0; site < 40; site += 1) await team.addSite(site, ITEMS_OF_A_SITE);
  await fetchOk(`${team.url}/sites/site-0/portal`, {
    method: 'PUT',
    headers: { ...team.headers, 'content-type': 'application/json' },
    body: JSON.stringify({ enabled: true, slug: 'bench' }),
  });
  await stage.query('VACUUM ANALYZE');

  /** @type {(work: string, least: number, urls: [string, string], headers?: Record<string, string>) => ReturnType<typeof rateResult>} */
  async function compare(work, least, [url, floorUrl], headers = {}) {
    for (const warmed of [url, floorUrl]) await load(warmed, headers, 3);
    const speeds = await inTurns(
      5,
      () => load(url, headers, 3),
      () => load(floorUrl, headers, 3),
    );
    return rateResult(work, least, speeds, [stage.copper, floor]);
  }

  const roadmap = `${stage.url}/api/v1/projects/bench/roadmap`;
  const bytesFloor = await floor.ask('bytes', Buffer.from(await (await fetchOk(roadmap)).arrayBuffer()));
  const listFloor = await floor.ask('list', { databaseUrl: stage.databaseUrl, teamId: team.id });
  return [
    await compare(
      'Admin list of 50 items, with an API key',
      0.4,
      [`${team.url}/roadmap-items`, listFloor],
      team.headers,
    ),
    await compare('Public roadmap, cached', 0.5, [roadmap, bytesFloor]),
  ];
}
