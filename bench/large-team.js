import { setTimeout as sleep } from 'node:timers/promises';
import { compareSizes } from './support/sizes.js';
import { createTeam, fetchOk, timeRequest } from './support/team.js';

const ITEMS_PER_SITE = 2_500;
const CONSTANT = 1.5;
const LINEAR = 10;
const AFTER_EDIT = ', after an edit';

/** Each request, and how many times as long it may take with ten times the items. */
const REQUESTS = {
  'roadmap-items': CONSTANT,
  'roadmap-items?sort=title': CONSTANT,
  'roadmap-items?status=paused&priority=high': CONSTANT,
  'roadmap-items?site=site-1': CONSTANT,
  // One item in a hundred has the tag. Its index is unordered, so all matches are read and then sorted.
  'roadmap-items?tag=tag-7': LINEAR,
  'roadmap-items?q=lantern': LINEAR,
  'roadmap-items?q=not+there': 3,
  // Every site has both words, though no item has both.
  'roadmap-items?q=lantern+shade': LINEAR,
  // A column of the board, whose order has no index.
  'roadmap-items?status=paused&sort=-rank': LINEAR,
  'roadmap-items?sort=targetDate': LINEAR,
  'roadmap-summary': 2,
  'roadmap-filters': 2,
  // A filter makes it count the items anew.
  'roadmap-summary?status=paused': LINEAR,
  [`roadmap-summary${AFTER_EDIT}`]: 2,
  [`roadmap-filters${AFTER_EDIT}`]: 2,
};

export const measureLargeTeam = () =>
  compareSizes(REQUESTS, 10_000, async (testbed, items) => {
    const team = await createTeam(testbed, 'bench');
    for (let site = 0; site * ITEMS_PER_SITE < items; site += 1) await team.addSite(site, ITEMS_PER_SITE);
    const { headers } = team;
    const search = await fetchOk(`${team.url}/roadmap-items?q=item&site=site-0`, { headers });
    const [{ id }] = /** @type {any} */ (await search.json()).data;
    // The first search has the sites' words listed.
    await timeRequest(`${team.url}/roadmap-items?q=first`, headers);
    while ((await testbed.query('SELECT FROM roadmap_indexes WHERE NOT is_built')).length > 0)
      await sleep(200);

    let edits = 0;
    return async (request) => {
      if (request.endsWith(AFTER_EDIT))
        await team.send('PATCH', `/sites/site-0/roadmap-items/${id}`, { phase: ++edits });
      return timeRequest(`${team.url}/${request.replace(AFTER_EDIT, '')}`, headers);
    };
  });
