import { addApp, anError, issuesOf } from '../support/analytics.js';
import { newAddress, useCopper } from '../support/copper.js';
import { allMailTo, openBoard, openPortal, titlesOf } from '../support/portal.js';

const copper = useCopper();

test('what waits is counted across sites, and no longer once it is dealt with', async () => {
  const shop = await openBoard(copper, { ideas: 'moderated' });
  const { team } = shop;
  const blog = await team.addSite();
  expect(await team.read('/attention')).toEqual({
    waiting: [],
    suspendedMembers: 0,
    suspendedWebhooks: 0,
    failingWebhooks: 0,
  });

  for (const [site, status, targetDate] of [
    [shop, 'proposed', '2027-02-28'],
    [blog, 'in-progress', '2020-01-01'],
    [blog, 'proposed', '2027-01-01'],
    [blog, 'paused', '2027-01-01'],
    [shop, 'proposed', '2027-03-01'],
    [shop, 'proposed', '2027-03-09'],
  ])
    await site.ok('patch', `/roadmap-items/${(await site.addItem({ status })).id}/planning`, { targetDate });
  const idea = await shop.visitor().propose();
  const thread = await shop.visitor().send('/feedback', { title: 'Broken' });
  const waiting = async () => (await team.read('/attention?today=2027-03-01')).waiting;

  expect(await waiting()).toMatchObject([
    {
      type: 'overdue_items',
      count: 3,
      siteCount: 2,
      sites: [
        { siteId: blog.id, count: 2 },
        { siteId: shop.id, count: 1 },
      ],
    },
    { type: 'unanswered_feedback', count: 1 },
    { type: 'pending_ideas', count: 1 },
    { type: 'items_due_soon', count: 1 },
  ]);
  await shop.ok('patch', `/ideas/${idea.id}`, { status: 'open' });
  await shop.ok('post', `/feedback/${thread.id}/messages`, { message: 'Fixed.' });
  expect((await waiting()).map(({ type }) => type)).toEqual(['overdue_items', 'items_due_soon']);
});

test('a feature is in use once a site has turned it on', async () => {
  const plain = await copper.site();
  const inUse = async (query = '') =>
    Object.entries(await plain.team.read(`/features?${query}`)).filter(([, site]) => site);
  expect(await inUse()).toEqual([]);

  const shop = await openPortal(copper, {}, await plain.team.addSite());
  await addApp(copper, shop);
  expect(await inUse()).toEqual(['inbox', 'changelog', 'portal', 'analytics'].map((name) => [name, shop.id]));
  expect(await inUse(`site=${plain.slug}`)).toEqual([]);
});

test("the search finds every kind of record that the caller's role may read, in their team only", async () => {
  const [shop, foreign] = await Promise.all([openBoard(copper), openBoard(copper)]);
  for (const site of [shop, foreign]) {
    await site.addItem({ title: 'Café lamps' });
    await site.addItem({ title: 'Shades', description: 'For lamps' });
    await site.visitor().propose('More lamps');
    await site.visitor().send('/feedback', { title: 'Broken lamp' });
    await site.ok('post', '/people', { name: 'Lamp Example' });
    await site.publish({ title: 'LAMPS are here' });
    await site.ok('post', '/forms', { name: 'Lamp returns' });
    await site.ok('post', '/metrics', { slug: 'views', name: 'Lamp views' });
    await site.ok('post', '/funnels', {
      name: 'Buy a lamp',
      steps: [{ name: 'Basket', stepName: 'basket' }],
    });
    await (await addApp(copper, site)).ingest(anError('No lamp'));
    await issuesOf(copper, site);
  }
  const search = async (team, q) => (await team.read(`/search?q=${encodeURIComponent(q)}`)).results;

  const results = await search(shop.team, 'lamp');
  expect(results.map(({ type }) => type)).toEqual([
    'item',
    'item',
    'idea',
    'thread',
    'person',
    'changelog_entry',
    'form',
    'metric',
    'funnel',
    'issue',
  ]);
  expect(results[0]).toMatchObject({ title: 'Café lamps', siteId: shop.id });
  expect(titlesOf(await search(shop.team, 'lamps cafe'))).toEqual(['Café lamps']);
  expect(titlesOf(await search(shop.team, '#1'))).toEqual(['Broken lamp']);
  for (const q of ['%%', '__', 'l', '\u0301\u0301']) expect(await search(shop.team, q)).toEqual([]);
  expect(await search(await copper.join(shop.team, 'viewer'), 'lamp')).toEqual(
    results.filter(({ type }) => type !== 'person'),
  );
});

test('an item leads to the feedback that asked for it, its changelog entry and who was told', async () => {
  const shop = await openBoard(copper);
  const item = await shop.addItem();
  const email = newAddress();
  await shop.user('u1', { email, name: 'Example Inn' }).vote(item);
  const asker = shop.visitor();
  const { id } = await asker.send('/feedback', { title: 'Please' });
  await asker.send('/feedback', { title: 'Unrelated' });
  await shop.ok('patch', `/feedback/${id}`, { itemId: item.id });
  await shop.publish({ title: 'Unrelated' });
  await shop.publish({ title: 'It is here', itemId: item.id });
  await allMailTo(copper, email);

  expect(titlesOf(await shop.list(`/feedback?itemId=${item.id}`))).toEqual(['Please']);
  expect(titlesOf(await shop.list(`/changelog-entries?itemId=${item.id}`))).toEqual(['It is here']);
  const told = await shop.list(`/roadmap-items/${item.id}/notifications`);
  expect(told.map(({ type, person, sentBy }) => [type, person.name, sentBy]).sort()).toEqual([
    ['changelog', null, 'portal'],
    ['changelog', 'Example Inn', 'portal'],
  ]);
});
