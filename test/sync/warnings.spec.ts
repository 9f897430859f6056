import { codesOf } from '../support/client.js';
import { HOUR, useCopper } from '../support/copper.js';
import { anItem, withItems, withModules } from '../support/replies.js';

const copper = useCopper();

test('a warning keeps its id and first sighting while it lasts, and clears by itself', async () => {
  const site = await copper.site(withItems(anItem({ status: 'odd', phase: 'late' })));
  await site.sync();
  const [first] = await site.list('/warnings?code=status_unknown');
  expect(first).toMatchObject({
    siteId: site.id,
    module: 'roadmaps',
    count: 1,
    lastSeenAt: first.firstSeenAt,
  });

  copper.clock.advance(HOUR);
  await site.sync(withItems(anItem({ slug: 'new', status: 'Odd' }), anItem({ status: 'odd' })));
  const open = await site.list('/warnings');
  expect(open).toMatchObject([{ id: first.id, firstSeenAt: first.firstSeenAt, count: 2 }]);
  expect(Date.parse(open[0].lastSeenAt) - Date.parse(first.firstSeenAt)).toBeGreaterThanOrEqual(HOUR);

  await site.sync(withItems(anItem()));
  expect(await site.list('/warnings')).toEqual([]);
});

test("the envelope's warnings open and clear while the modules are unchanged", async () => {
  const site = await copper.site(withItems(anItem()));
  await site.sync();
  await site.sync({ ...withItems(anItem()), version: '1' });
  expect(codesOf(await site.list('/warnings'))).toEqual(['version_as_text']);
  await site.sync(withItems(anItem()));
  expect(await site.list('/warnings')).toEqual([]);
});

test("a team's warnings are listed gravest first, and filtered", async () => {
  const team = await copper.signUp();
  const first = await team.addSite(withItems(anItem({ status: 'Done', phase: 'late' })));
  const second = await team.addSite(withModules({ blog: { totalArticles: 'lots' } }));
  await Promise.all([first.sync(), second.sync()]);

  expect(codesOf(await team.list('/warnings?limit=1'))).toEqual([
    'module_invalid',
    'phase_invalid',
    'status_synonym',
  ]);
  expect(codesOf(await team.list(`/warnings?site=${first.slug}&severity=error,warning`))).toEqual([
    'phase_invalid',
  ]);
  expect(await team.list('/warnings?module=blog')).toMatchObject([{ siteId: second.id }]);
});

test('a run keeps 200 warnings and counts the rest, also when nothing has changed', async () => {
  const items = Array.from({ length: 230 }, (_, index) =>
    anItem({ slug: `item-${index}`, status: `word ${index}` }),
  );
  const site = await copper.site({ ...withItems(...items), version: '1' });
  for (const run of [await site.sync(), await site.sync()])
    expect([run.warnings.length, run.omittedWarnings]).toEqual([200, 31]);
  expect(await site.list('/warnings?limit=200')).toHaveLength(200);
});
