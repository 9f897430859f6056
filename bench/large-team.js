import { percentile, timeResult } from './support/results.js';
import { createTeam, timeRequest } from './support/team.js';

const ITEMS_PER_SITE = 2_500;
const CONSTANT = 1.5;
const LINEAR = 10;

/** Each request, and how many times as long it may take with ten times the items. */
const REQUESTS = {
  'roadmap-items': CONSTANT,
  'roadmap-items?sort=title': CONSTANT,
  'roadmap-items?status=paused&priority=high': CONSTANT,
  'roadmap-items?site=site-1': CONSTANT,
  // One item in a hundred has the tag. Its index is unordered, so all matches are read and then sorted.
  'roadmap-items?tag=tag-7': LINEAR,
  'roadmap-items?q=lantern': LINEAR,
  'roadmap-items?q=not+there': LINEAR,
  // A column of the board, whose order has no index.
  'roadmap-items?status=paused&sort=-rank': LINEAR,
  'roadmap-items?sort=targetDate': LINEAR,
  'roadmap-summary': LINEAR,
  'roadmap-filters': LINEAR,
};

/** @type {(testbed: import('./support/testbed.js').Testbed) => Promise<import('./support/results.js').Result[]>} */
export async function measureLargeTeam(testbed) {
  const team = await createTeam(testbed, 'bench');
  let sites = 0;

  /** @param {number} items */
  async function timesAt(items) {
    while (sites * ITEMS_PER_SITE < items) await team.addSite(sites++, ITEMS_PER_SITE);
    // Autovacuum would do this within a minute.
    await testbed.query('VACUUM ANALYZE');
    // Warm up first, or unoptimized code would make the smaller team look slow.
    for (let count = 0; count < 1_000; count += 1)
      await timeRequest(`${team.url}/roadmap-items`, team.headers);
    const medians = [];
    for (const request of Object.keys(REQUESTS)) {
      const times = [];
      while (times.length < 41) times.push(await timeRequest(`${team.url}/${request}`, team.headers));
      medians.push(percentile(times, 0.5));
    }
    return medians;
  }
  const small = await timesAt(10_000);
  const large = await timesAt(100_000);
  return Object.entries(REQUESTS).map(([request, most], index) =>
    timeResult(`\`${request}\``, most, large[index] ?? NaN, small[index] ?? NaN),
  );
}
