import { DAY, MINUTE, useCopper } from '../support/copper.js';
import { answer, itemsNamed, withItems, withModules } from '../support/replies.js';

const copper = useCopper({ COPPER_RUN_RETENTION_DAYS: '1', COPPER_SNAPSHOT_RETENTION_DAYS: '2' });
const numbersOf = async (site) => (await site.list('/snapshots?limit=2')).map(({ number }) => number);

test('a snapshot is stored on each change, also a change back, and can be read', async () => {
  const site = await copper.site(withItems());
  await site.get('/snapshots/latest').expect(404);
  for (const slug of 'aaba') await site.sync(withItems(...itemsNamed(slug)));

  const snapshots = await site.list('/snapshots?limit=2');
  expect(snapshots).toMatchObject([
    { number: 3, stale: false },
    { number: 2, stale: true },
    { number: 1, stale: true },
  ]);
  expect(snapshots[0]).not.toHaveProperty('modules');
  expect((await site.read(`/snapshots/${snapshots[1].id}`)).modules).toEqual({
    roadmaps: { items: itemsNamed('b') },
  });
});

test('it goes stale after an interval, is still served, and only a readable reply refreshes it', async () => {
  const good = withItems(...itemsNamed('a'));
  const site = await copper.site(good, { intervalMinutes: 30 });
  await site.sync();
  const { id, modules } = await site.read('/snapshots/latest');
  copper.clock.advance(29 * MINUTE);
  expect(await site.read('/snapshots/latest')).toMatchObject({ stale: false });

  copper.clock.advance(MINUTE);
  for (const bad of [answer(500), withModules({ roadmaps: 'soon' }), withModules({ roadmaps: 'soon' })])
    await site.sync(bad);
  expect(await site.read('/snapshots/latest')).toMatchObject({ id, modules, stale: true });
  expect((await site.sync(good)).changed).toBe(false);
  expect(await site.read('/snapshots/latest')).toMatchObject({ id, stale: false });
});

test('retention deletes old runs and snapshots, but never the latest good ones or any history', async () => {
  const site = await copper.site(withItems());
  const blog = { totalArticles: 1 };
  for (const modules of [
    { roadmaps: itemsNamed('a'), blog },
    { roadmaps: itemsNamed('b'), blog },
    { roadmaps: itemsNamed('c'), blog: 'broken' },
    { roadmaps: itemsNamed('d'), blog: 'broken' },
    {},
  ]) {
    await site.sync(withModules(modules));
  }
  const lastRun = await site.sync(answer(500));
  const histories = () => Promise.all([site.team.list('/roadmap-changes'), site.list('/blog/history')]);
  const before = await histories();

  await copper.runCleanup();
  expect(await site.list('/sync-runs')).toHaveLength(6);
  copper.clock.advance(DAY + MINUTE);
  await copper.runCleanup();
  expect([await site.list('/sync-runs'), await numbersOf(site)]).toEqual([[lastRun], [5, 4, 3, 2, 1]]);

  copper.clock.advance(DAY);
  await copper.runCleanup();
  expect(await numbersOf(site)).toEqual([5, 4, 2]);
  expect(await histories()).toEqual(before);
});
