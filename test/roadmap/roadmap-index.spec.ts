// Summaries are cached and searches skip sites. Neither may ever change an answer.
import { slugsOf } from '../support/client.js';
import { useCopper } from '../support/copper.js';
import { anItem, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper();

async function indexed(team) {
  await team.read('/roadmap-items?q=anything');
  const waiting = 'SELECT FROM roadmap_indexes WHERE team_id = $1 AND NOT is_built';
  await until(async () => (await copper.database.query(waiting, [team.id])).length === 0);
}

test("after each kind of change, another process's summary and filters are what a count of the items gives", async () => {
  const team = await copper.signUp();
  const manual = await team.addSite();
  const synced = await team.addSite(withItems(anItem({ tags: ['b', 'a'], phase: 2, priority: 'low' })));
  const replica = await copper.replica({ COPPER_ROLE: 'api' });
  const reader = replica.api.as(team.token).below(team.path);
  let item;
  const changes = [
    async () =>
      (item = await manual.addItem({ tags: ['b'], phase: 2, description: '- [x] Done\n- [ ] Open' })),
    () => synced.sync(),
    () =>
      manual.ok('patch', `/roadmap-items/${item.id}`, { status: 'completed', priority: 'high', phase: -1 }),
    () => manual.ok('patch', `/roadmap-items/${item.id}/planning`, { category: 'Checkout' }),
    () => manual.upload({ 'a.csv': 'title,tags\nMaps,c' }).expect(200),
    () => synced.sync(withItems(anItem({ slug: 'other', tags: ['c'] }))),
    () => manual.ok('delete', `/roadmap-items/${item.id}`),
    () => synced.ok('delete'),
  ];
  const seen = new Set();
  for (const change of changes) {
    await change();
    const read = (query) =>
      Promise.all(['summary', 'filters'].map((kind) => reader.read(`/roadmap-${kind}${query}`)));
    const cached = await read('');
    // A filter that every item passes makes Copper count them anew.
    expect(cached).toEqual(await read('?source=manual,synced'));
    seen.add(JSON.stringify(cached));
  }
  await replica.stop();
  expect(seen.size).toBe(changes.length);
});

test("the most used tags are right where one site's list is cut off", async () => {
  const team = await copper.signUp();
  const tagged = (slug, tags) => anItem({ slug, tags });
  const many = Array.from({ length: 50 }, (_, item) =>
    tagged(
      `item-${item}`,
      Array.from({ length: 20 }, (_, tag) => `a-${item}-${tag}`),
    ),
  );
  await (await team.addSite(withItems(...many, tagged('last', ['z'])))).sync();
  await (await team.addSite(withItems(tagged('only', ['z'])))).sync();
  const { tag } = await team.read('/roadmap-filters');
  expect([tag[0], tag.length]).toEqual(['z', 1_000]);
});

test('a search finds the same once the words are listed, and what is added after that', async () => {
  const team = await copper.signUp();
  const first = await team.addSite();
  const second = await team.addSite();
  const gone = await first.addItem({ title: 'Gone', description: 'Farewell' });
  await first.ok('delete', `/roadmap-items/${gone.id}`);
  await first.addItem({ title: 'Café', tags: ['100%'], description: 'LINE\nbreak\ttab 日本語 un**split**' });
  await second.addItem({ title: 'Maps', description: 'A line [a&amp;b](https://example.com/path)' });
  const search = async (q) =>
    slugsOf(await team.list(`/roadmap-items?removed=any&sort=title&q=${encodeURIComponent(q)}`));
  const expected = {
    CAFE: ['cafe'],
    line: ['cafe', 'maps'],
    'tab reak 100% caf': ['cafe'],
    本語: ['cafe'],
    'a&b': ['maps'],
    farewell: ['gone'],
    'cafe maps': [],
    lantern: [],
  };
  await indexed(team);
  for (const [query, slugs] of Object.entries(expected))
    expect([query, await search(query)]).toEqual([query, slugs]);

  await second.addItem({ title: 'Lantern' });
  expect(await search('lantern')).toEqual(['lantern']);
  await indexed(team);
  expect((await team.read('/roadmap-summary?q=lantern')).items).toBe(1);
  expect((await team.read('/roadmap-summary?q=nothing')).items).toBe(0);
});

test('a search reads no item of a site that lacks one of its words', async () => {
  const site = await copper.site();
  await site.addItem({ title: 'Maps' });
  await indexed(site.team);
  await copper.database.query("UPDATE roadmap_indexes SET words = 'other' WHERE site_id = $1", [site.id]);
  expect(await site.items('q=maps')).toEqual([]);
  await site.get('/roadmap-items?q=maps&cursor=forged').expect(400);
});
