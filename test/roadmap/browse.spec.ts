import { refusedFields, slugsOf } from '../support/client.js';
import { HOUR, useCopper } from '../support/copper.js';
import { anItem, withItems } from '../support/replies.js';

const copper = useCopper();
let team;
let shop;
let app;
let since;

beforeAll(async () => {
  team = await copper.signUp();
  shop = await team.addSite(
    withItems(
      anItem({
        slug: 'a',
        title: 'Zebra 100% wool',
        status: 'completed',
        date: '2026-01-01',
        priority: 'low',
        phase: 1,
        tags: ['ui'],
        description: '- [x] One\n- [x] Two',
      }),
      anItem({
        slug: 'b',
        title: 'ärger',
        status: 'in-progress',
        date: '2026-03-01',
        priority: 'critical',
        phase: 1.5,
        tags: ['ui', 'x,y'],
        description: '- [ ] Große snake_case',
      }),
    ),
  );
  await shop.sync();
  copper.clock.advance(HOUR);
  since = copper.clock.now().toISOString();
  app = await team.addSite();
  await app.addItem({
    slug: 'c',
    title: 'Mango 1000',
    date: '2026-03-01',
    priority: 'high',
    tags: ['api'],
    description: 'snakeXcase C:\\dir',
  });
  await app.addItem({
    slug: 'd',
    title: 'Banana',
    description: `${'.'.repeat(65_000)} early ${'.'.repeat(1000)} late`,
  });
  await app.delete(
    `/roadmap-items/${(await app.addItem({ slug: 'gone', title: 'Gone', tags: ['old'] })).id}`,
  );
});

const listed = async (query) => slugsOf(await team.list(`/roadmap-items?limit=1&${query}`)).join(' ');

test.each([
  ['', 'c b a d'],
  ['sort=date', 'a b c d'],
  ['sort=title', 'b d c a'],
  ['sort=-priority', 'b c a d'],
  ['sort=priority', 'a c b d'],
  ['sort=-phase', 'b a d c'],
  ['sort=status', 'c d b a'],
  ['sort=-createdAt', 'd c b a'],
  ['sort=-updatedAt', 'd c b a'],
  ['status=completed,in-progress', 'b a'],
  ['status=completed&status=proposed&priority=low', 'a'],
  ['phase=1.5', 'b'],
  ['phase=none,1', 'c a d'],
  ['tag=api,ui', 'c b a'],
  ['tag=x,y', 'b'],
  ['source=manual', 'c d'],
  ['removed=true', 'gone'],
  ['status=&q=+', 'c b a d'],
  ['q=100%25', 'a'],
  ['q=snake_case', 'b'],
  ['q=%5Cdir', 'c'],
  ['q=%C3%84RG', 'b'],
  ['q=GROSSE', 'b'],
  ['q=early', 'd'],
  ['q=late', ''],
  ["q=' OR 1=1 --", ''],
])('?%s', async (query, expected) => expect(await listed(query)).toBe(expected));

test.each([
  ['Plain ASCII Text', 'ascii t'],
  ['It’s “Quoted” – 日本語', '“QUOTED” – 日'],
  ['ÄRGER im Büro', 'ärger IM bÜ'],
  ['Die Straße', 'STRASSE'],
  ['Cafe\u0301 Noir', 'CAFÉ n'],
  ['Kelvin: \u212a', ': k'],
])('the description %j is found by %j, and no longer once it is edited', async (description, q) => {
  const site = await copper.site();
  const item = await site.addItem({ description });
  expect(await site.items(`q=${encodeURIComponent(q)}`)).toHaveLength(1);
  await site.ok('patch', `/roadmap-items/${item.id}`, { description: 'Other' });
  expect(await site.items(`q=${encodeURIComponent(q)}`)).toHaveLength(0);
});

test('by site and by time', async () => {
  expect(await listed(`site=${shop.slug}`)).toBe('b a');
  expect(await listed(`site=${shop.slug},${app.id}&modifiedSince=${since}`)).toBe('c d');
  await team.get('/roadmap-items?site=unknown').expect(404);
  expect(
    await refusedFields(team.get('/roadmap-items?phase=soon&modifiedSince=then&sort=size')),
  ).toHaveLength(3);
});

test('the summary counts items and tasks, under the same filters', async () => {
  expect(await team.read('/roadmap-summary')).toMatchObject({
    items: 4,
    completedItems: 1,
    tasks: { total: 3, completed: 2, remaining: 1, percent: 67 },
    byStatus: [
      { status: 'proposed', items: 2 },
      { items: 1 },
      { items: 1, tasks: { percent: 100 } },
      { status: 'paused', items: 0 },
    ],
    byPriority: [
      { priority: 'critical', items: 1 },
      { items: 1 },
      { items: 0 },
      { items: 1 },
      { priority: null, items: 1 },
    ],
    byPhase: [
      { phase: 1, completedItems: 1 },
      { phase: 1.5, completedItems: 0 },
      { phase: null, items: 2 },
    ],
    bySite: expect.arrayContaining([
      expect.objectContaining({ siteId: shop.id, items: 2, completedItems: 1 }),
    ]),
  });
  expect(await team.read('/roadmap-summary?tag=api')).toMatchObject({
    items: 1,
    bySite: [{ slug: app.slug }],
  });
  expect(await team.read('/roadmap-summary?q=nothing')).toMatchObject({ items: 0, byPhase: [], bySite: [] });
});

test('each filter offers the values that items have', async () => {
  expect(await team.read('/roadmap-filters')).toEqual({
    site: [shop.slug, app.slug].sort(),
    category: [],
    status: ['proposed', 'in-progress', 'completed'],
    priority: ['critical', 'high', 'low'],
    phase: [1, 1.5],
    tag: ['ui', 'api', 'x,y'],
    source: ['synced', 'manual'],
  });
});

test('the feed has the changes of all sites, newest first, without the text of descriptions', async () => {
  expect(
    (await team.list('/roadmap-changes?limit=2')).map(({ slug, kind }) => `${slug} ${kind}`).slice(0, 3),
  ).toEqual(['gone removed', 'gone created', 'd created']);
  expect(slugsOf(await team.list(`/roadmap-changes?site=${shop.slug}`))).toEqual(['b', 'a']);
  expect(slugsOf(await team.list(`/roadmap-changes?kind=created&since=${since}`))).toEqual([
    'gone',
    'd',
    'c',
  ]);

  const site = await copper.site();
  await site.ok('patch', `/roadmap-items/${(await site.addItem()).id}`, { description: 'Long' });
  expect((await site.team.list('/roadmap-changes'))[0].changes).toEqual([
    { field: 'description', from: null, to: null },
  ]);
});

test('a cursor holds its place while items come and go, and only in its own sort order', async () => {
  const site = await copper.site();
  const items = [];
  for (const title of 'bcde') items.push(await site.addItem({ title }));
  const { nextCursor } = await site.read('/roadmap-items?sort=title&limit=2');
  await site.addItem({ title: 'a' });
  await site.delete(`/roadmap-items/${items[1].id}`);

  expect(slugsOf((await site.read(`/roadmap-items?sort=title&cursor=${nextCursor}`)).data)).toEqual([
    'd',
    'e',
  ]);
  expect(await refusedFields(site.get(`/roadmap-items?sort=date&cursor=${nextCursor}`))).toEqual(['cursor']);
});

test('a list writes times as an item does, whatever their fraction of a second', async () => {
  const site = await copper.site();
  const { id } = await site.addItem();
  const times = ['2026-03-10T09:00:00.000Z', '2026-03-10T09:00:00.500Z', '2026-03-10T23:59:59.012Z'];
  await copper.database.query(
    'UPDATE roadmap_items SET (created_at, updated_at, removed_at) = ($2, $3, $4) WHERE id = $1',
    [id, ...times],
  );
  const [{ createdAt, updatedAt, removedAt }] = await site.items('removed=any');
  expect([createdAt, updatedAt, removedAt]).toEqual(times);
});
