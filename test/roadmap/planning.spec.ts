import { randomUUID } from 'node:crypto';
import { slugsOf } from '../support/client.js';
import { useCopper } from '../support/copper.js';
import { page } from '../support/files.js';
import { namesOf, openPortal } from '../support/portal.js';
import { startReceiver } from '../support/receiver.js';
import { anItem, itemsNamed, withItems } from '../support/replies.js';

const copper = useCopper();

const plan = (site, { id }, fields) => site.ok('patch', `/roadmap-items/${id}/planning`, fields);
const board = async (team) => slugsOf(await team.list('/roadmap-items?sort=-rank&limit=2'));
const move = (team, { id }, place) => team.ok('post', `/roadmap-items/${id}/move`, place);

test('planning on a synced item outlasts its edits, its removal and its return, and makes no history', async () => {
  const site = await copper.site(withItems(...itemsNamed('a', 'b')));
  await site.sync();
  const [a, b] = await site.items();
  const fields = { assigneeId: site.team.user.id, category: 'Checkout', targetDate: '2027-03-01' };
  await plan(site, a, { ...fields, notes: ' Ask legal.\n' });
  await move(site.team, a, { side: 'above', anchorId: b.id });
  expect(await site.list(`/roadmap-items/${a.id}/history`)).toHaveLength(1);

  await site.sync(withItems(anItem({ slug: 'a', title: 'Renamed', date: '2001-01-01' }), ...itemsNamed('b')));
  await site.sync(withItems(...itemsNamed('b')));
  await site.sync(withItems(...itemsNamed('a', 'b')));
  expect((await site.items())[0]).toMatchObject({ id: a.id, version: 4, ...fields });
  expect(await site.read(`/roadmap-items/${a.id}/planning`)).toEqual({
    ...fields,
    notes: ' Ask legal.\n',
    version: 2,
  });
  expect(await board(site.team)).toEqual(['a', 'b']);
});

test('it also outlasts an import, and a stale edit of the notes is refused', async () => {
  const site = await copper.site();
  await site.upload({ 'a.md': page('First') }).expect(200);
  const [item] = await site.items();
  await plan(site, item, { notes: 'Mine', category: 'Search' });
  await site.upload({ 'a.md': page('Second') }).expect(200);
  await site
    .patch(`/roadmap-items/${item.id}/planning`, { notes: 'Theirs' })
    .set('if-match', '"1"')
    .expect(412);
  expect(await plan(site, item, { category: null })).toMatchObject({ notes: 'Mine', category: null });
});

test('the public sees the category and the target date only if the portal shows them, and never the notes or the assignee', async () => {
  const portal = await openPortal(copper);
  const receiver = await startReceiver();
  await portal.team.ok('post', '/webhooks', { url: receiver.url, events: ['roadmap.item.updated'] });
  const item = await portal.addItem({ date: '2026-01-01' });
  await portal.anyone.data('/roadmap');
  await plan(portal, item, {
    assigneeId: portal.team.user.id,
    category: 'Checkout',
    targetDate: '2027-03-01',
    notes: 'Confidential',
  });
  const hidden = await Promise.all([
    ...[
      '/roadmap',
      '/items?category=Checkout',
      '/filter-options',
      `/items/${item.id}`,
      `/items/${item.id}/history`,
    ].map(portal.anyone.get),
    ...['', `/items/${item.id}`].map(portal.anyone.page),
  ]);
  expect(hidden.map(({ text }) => text).join()).not.toMatch(/"Checkout|>Checkout|2027-03-01/);
  expect(await portal.anyone.data('/items?category=Checkout')).toEqual([]);

  await portal.configure({ showsPlanning: true });
  expect(await portal.anyone.data('/roadmap')).toMatchObject([
    { category: 'Checkout', target_date: '2027-03-01' },
  ]);

  await portal.editItem(item, { title: 'Renamed' });
  const [delivery] = await receiver.received(1);
  expect(delivery.data.item).toMatchObject({ title: 'Renamed', category: 'Checkout' });
  const replies = await Promise.all([
    ...['/roadmap', `/items/${item.id}`, `/items/${item.id}/history`].map(portal.anyone.get),
    portal.anyone.page(`/items/${item.id}`),
  ]);
  expect(replies.map(({ text }) => text).join()).not.toMatch(
    new RegExp(`Confidential|${portal.team.user.id}`),
  );
  expect(delivery.body).not.toContain('Confidential');
});

test("a portal filters by category, and follows the board's order if it is told to", async () => {
  const portal = await openPortal(copper, { showsPlanning: true });
  const low = await portal.addItem({ title: 'Low', priority: 'low' });
  const high = await portal.addItem({ title: 'High', priority: 'high' });
  await plan(portal, low, { category: 'Checkout' });
  await plan(portal, await portal.addItem({ private: true }), { category: 'Secret' });
  const shown = async (path = '/roadmap') => namesOf(await portal.anyone.data(path));
  expect([
    await shown('/items?category=Checkout'),
    (await portal.anyone.data('/filter-options')).categories,
  ]).toEqual([['Low'], ['Checkout']]);

  await move(portal.team, low, { side: 'above', anchorId: high.id });
  expect(await shown()).toEqual(['High', 'Low']);
  await portal.configure({ followsBoardOrder: true });
  expect(await shown()).toEqual(['Low', 'High']);
  await move(portal.team, low, { side: 'below', anchorId: high.id });
  expect(await shown()).toEqual(['High', 'Low']);
});

test('many items of several sites are planned at once or not at all, and filtered by the result', async () => {
  const team = await copper.signUp();
  const member = await copper.join(team, 'editor');
  const shop = await team.addSite();
  const blog = await team.addSite();
  const a = await shop.addItem({ slug: 'a', date: '2027-01-10' });
  const b = await blog.addItem({ slug: 'b' });
  await blog.addItem({ slug: 'c', date: '2027-06-01' });
  const fields = { assigneeId: member.user.id, category: 'A, B', targetDate: '2027-03-01' };
  const found = async (query) => slugsOf(await team.list(`/roadmap-items?limit=1&${query}`)).sort();

  await team.post('/roadmap-items/plan', { itemIds: [a.id, randomUUID()], ...fields }).expect(404);
  expect(await found('assignee=none')).toEqual(['a', 'b', 'c']);
  expect(await team.ok('post', '/roadmap-items/plan', { itemIds: [a.id, b.id, a.id], ...fields })).toEqual({
    changed: 2,
  });
  expect(await team.ok('post', '/roadmap-items/plan', { itemIds: [a.id], ...fields })).toEqual({
    changed: 0,
  });

  for (const query of [
    `assignee=${member.user.id}`,
    'category=A,+B',
    'dueBy=2027-03-01',
    'scheduledUntil=2027-05-31',
  ])
    expect([query, await found(query)]).toEqual([query, ['a', 'b']]);
  expect(await found('scheduledFrom=2027-02-01&scheduledUntil=2027-02-02')).toEqual(['a']);
  expect(slugsOf(await team.list('/roadmap-items?limit=1&sort=targetDate'))).toEqual(['a', 'b', 'c']);
  expect((await team.read('/roadmap-filters')).category).toEqual(['A, B']);
  expect(await team.list('/audit-log?action=item.planned')).toHaveLength(2);

  await member.root.delete('/account', { currentPassword: member.login.password }).expect(204);
  expect(await found('assignee=none')).toEqual(['a', 'b', 'c']);
});

describe('the order of the board', () => {
  test('is by date until cards are moved, also across sites', async () => {
    const team = await copper.signUp();
    const sites = [await team.addSite(), await team.addSite()];
    const items = {};
    for (const [index, date] of ['2026-03-01', '2026-03-01', '2026-05-01', null].entries())
      items['abcd'[index]] = await sites[index % 2].addItem({ slug: 'abcd'[index], date });
    expect(await board(team)).toEqual(slugsOf(await team.list('/roadmap-items')));
    expect(await board(team)).toEqual(['c', 'b', 'a', 'd']);

    await move(team, items.d, { side: 'below', anchorId: items.b.id });
    await move(team, items.a, { side: 'above', anchorId: items.c.id });
    await move(team, items.c, { side: 'below', anchorId: items.d.id });
    expect(await board(team)).toEqual(['a', 'b', 'd', 'c']);
    for (const place of [{}, { side: 'above', anchorId: items.a.id }])
      await team.post(`/roadmap-items/${items.a.id}/move`, place).expect(400);
  });

  test('follows the dates until a card is placed by hand, and then no new date moves a card', async () => {
    const site = await copper.site(withItems());
    const syncDates = (dates) =>
      site.sync(withItems(...Object.entries(dates).map(([slug, date]) => anItem({ slug, date }))));
    await syncDates({ a: '2026-01-01', b: '2026-02-01', c: '2026-03-01', d: null });
    await syncDates({ a: '2026-04-01', b: '2026-02-01', c: '2026-03-01', d: null });
    const manual = await (await site.team.addSite()).addItem({ slug: 'm', date: '2026-01-15' });
    expect(await board(site.team)).toEqual(['a', 'c', 'b', 'm', 'd']);

    const [a, , b] = await site.team.list('/roadmap-items?sort=-rank');
    await move(site.team, b, { side: 'above', anchorId: a.id });
    for (const dates of [
      { a: '2026-04-01', b: '2026-02-01', c: '2026-09-01', d: null },
      { a: null, b: '2025-01-01', c: '2026-10-01', d: '2026-12-01' },
    ]) {
      await syncDates(dates);
      expect(await board(site.team)).toEqual(['b', 'a', 'c', 'm', 'd']);
    }
    await site.team.ok('patch', `/sites/${manual.siteId}/roadmap-items/${manual.id}`, { date: '2027-01-01' });
    expect(await board(site.team)).toEqual(['b', 'a', 'c', 'm', 'd']);
  });

  test('holds when moves come at the same time, and when a gap has become too narrow', async () => {
    const site = await copper.site(withItems(...itemsNamed(...'abcdef')));
    await site.sync();
    const [a, b, ...others] = await site.items();
    const setRank = ({ id }, last) =>
      copper.database.query('UPDATE roadmap_items SET board_rank = $2 WHERE id = $1', [
        id,
        '3'.repeat(119) + last,
      ]);
    await setRank(a, '2');
    await setRank(b, '1');
    await Promise.all(others.map((item) => move(site.team, item, { side: 'below', anchorId: a.id })));

    const order = await board(site.team);
    expect([order[0], order.at(-1), order.length]).toEqual(['a', 'b', 6]);
    const [ranks] = await copper.database.query(
      'SELECT count(DISTINCT board_rank)::int AS count, max(length(board_rank)) AS longest FROM roadmap_items WHERE site_id = $1',
      [site.id],
    );
    expect(ranks.count).toBe(6);
    expect(ranks.longest).toBeLessThan(80);
  });
});

test('a saved view is shared by the team, and only editors change it', async () => {
  const team = await copper.signUp();
  const viewer = await copper.join(team, 'viewer');
  const { id } = await team.ok('post', '/saved-views', { name: 'Urgent', query: 'priority=critical' });
  await team.ok('patch', `/saved-views/${id}`, { query: 'priority=high' });
  expect(await viewer.list('/saved-views')).toMatchObject([{ name: 'Urgent', query: 'priority=high' }]);
  await viewer.delete(`/saved-views/${id}`).expect(403);
  await team.delete(`/saved-views/${id}`).set('if-match', '"1"').expect(412);
});
