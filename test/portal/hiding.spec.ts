import { newAddress, DAY, useCopper } from '../support/copper.js';
import { namesOf, openPortal, subscribe } from '../support/portal.js';
import { until } from '../support/until.js';

const copper = useCopper();

test.each([
  ['item', (portal, { id }) => portal.configure({ hiddenItemIds: [id] })],
  ['status', (portal) => portal.configure({ hiddenStatuses: ['paused'] })],
  ['tag', (portal) => portal.configure({ hiddenTags: ['COVERT'] })],
  ['private', (portal, item) => portal.editItem(item, { private: true })],
])(
  'an item hidden by %s is in no page, count, feed, search, history, notification or mail',
  async (reason, hide) => {
    const portal = await openPortal(copper);
    const email = newAddress();
    await subscribe(copper, portal, email);
    await portal.addItem({ title: 'Open plan' });
    const item = await portal.addItem({
      title: 'Covert plan',
      status: 'paused',
      tags: ['covert'],
      phase: 77,
      description: 'Covert text',
    });
    const visitor = portal.visitor();
    await visitor.vote(item);
    const entry = await portal.publish({ title: 'Covert entry', itemId: item.id });

    const feeds = ['/changes.rss', '/changes.atom', '/changelog.rss', '/changelog.atom'];
    const lists = async () => {
      const api = ['/roadmap', '/items', '/items?q=text', '/filter-options', '/changelog'];
      const pages = ['', '?q=text', '/changelog', '/subscribe', ...feeds];
      return Promise.all([
        ...[portal.anyone, visitor].flatMap((who) => [...api.map(who.get), ...pages.map(who.page)]),
        visitor.get('/changelog/unseen'),
        visitor.get('/notifications'),
        visitor.page('/notifications'),
      ]);
    };
    const details = () =>
      Promise.all([
        portal.anyone.get(`/items/${item.id}`),
        portal.anyone.get(`/items/${item.id}/history`),
        portal.anyone.page(`/items/${item.id}`),
        portal.anyone.page(`/changelog/${entry.id}`),
        visitor.post(`/changelog/${entry.id}/viewed`),
        portal.visitor().post(`/roadmap/${item.id}/vote`, { vote_type: 'up' }),
      ]);
    const trace = new RegExp(`covert|Phase 77|${item.id}|${entry.id}`, 'i');
    const tells = ({ text }) => trace.test(text);

    expect((await lists()).every(tells)).toBe(true);
    expect((await details()).map(({ status }) => status)).toEqual(Array(6).fill(200));
    await hide(portal, item);

    expect((await lists()).filter(tells).map(({ request }) => request.url)).toEqual([]);
    expect((await details()).map(({ status }) => status)).toEqual(Array(6).fill(404));
    expect((await visitor.get('/items')).body.pagination.total_items).toBe(1);
    expect((await visitor.data('/notifications')).unreadCount).toBe(0);
    expect(await portal.list('/portal/items')).toMatchObject([
      { id: item.id, hiddenBy: reason },
      { hiddenBy: null },
    ]);
    expect(await portal.read(`/changelog-entries/${entry.id}`)).toMatchObject({ hidden: true });

    copper.clock.advance(7 * DAY);
    const digest = await copper.mailTo(email);
    expect([digest.text.includes('Open plan'), tells(digest)]).toEqual([true, false]);
  },
);

test('what happened to an item while a rule hid it stays hidden once it is public', async () => {
  const portal = await openPortal(copper, { hiddenStatuses: ['proposed'], hiddenTags: ['draft'] });
  const item = await portal.addItem({ tags: ['draft'] });
  await portal.editItem(item, { priority: 'high' });
  await portal.editItem(item, { status: 'in-progress' });
  await portal.editItem(item, { tags: [] });
  await portal.editItem(item, { status: 'completed' });
  const history = await portal.anyone.data(`/items/${item.id}/history`);
  expect(history.map(({ summary }) => summary)).toEqual(['Moved to Completed', 'Added as In progress']);
});

test('what happened to an item while it was private stays hidden once it is public', async () => {
  const portal = await openPortal(copper);
  const item = await portal.addItem({ status: 'proposed', private: true });
  await portal.editItem(item, { status: 'paused' });
  await portal.editItem(item, { private: false });
  await portal.editItem(item, { status: 'completed' });

  const history = await portal.anyone.data(`/items/${item.id}/history`);
  expect(history.map(({ summary }) => summary)).toEqual(['Moved to Completed', 'Added as Paused']);
});

test('hiding and disabling reach a replica that has the replies cached', async () => {
  const portal = await openPortal(copper);
  const replica = await copper.replica({ COPPER_ROLE: 'api' });
  const item = await portal.addItem();
  const elsewhere = portal.anyone.on(replica);
  const tagged = await portal.addItem({ title: 'Tagged' });
  await portal.configure({ hiddenTags: ['later'] });
  try {
    expect(namesOf(await elsewhere.data('/roadmap'))).toEqual(['Gift cards', 'Tagged']);
    // Far below the minute after which everything is read again.
    const soon = (check) => until(check, 15_000);
    await portal.editItem(tagged, { tags: ['later'] });
    await soon(async () => (await elsewhere.data('/roadmap')).length === 1);
    await portal.configure({ hiddenItemIds: [item.id] });
    await soon(async () => (await elsewhere.data('/roadmap')).length === 0);
    await portal.configure({ enabled: false });
    await soon(async () => (await elsewhere.get('/roadmap')).status === 404);
  } finally {
    await replica.stop();
  }
});

describe('the cache', () => {
  test('a burst of anonymous reads loads the items once', async () => {
    const portal = await openPortal(copper);
    await portal.addItem();
    const items = await copper.service('portal/core/visible-items.service', 'VisibleItemsService');
    const load = items.load;
    const revisions = [];
    items.load = (state, outdated) => (revisions.push(state.revision), load.call(items, state, outdated));
    await Promise.all(
      Array.from({ length: 40 }, (_, junk) => portal.anyone.get(`/roadmap?junk=${junk}`).expect(200)),
    );
    delete items.load;
    // A new minute may begin during the burst.
    expect(revisions).toEqual([...new Set(revisions)]);
    expect(revisions.length).toBeGreaterThan(0);
  });

  test('it drops the least used entries past its size, and keeps no failure', async () => {
    const { PortalCache } = await importBuilt('portal/core/portal-cache');
    const cache = new PortalCache();
    const loads = [];
    const get = (key) =>
      cache.get(key, 'stamp', { load: async () => loads.push(key), bytesOf: () => 30 * 2 ** 20 });
    for (const key of ['a', 'b', 'a', 'c', 'a', 'b']) await get(key);
    expect(loads).toEqual(['a', 'b', 'c', 'b']);

    await expect(cache.get('d', 'stamp', { load: () => Promise.reject(new Error('down')) })).rejects.toThrow(
      'down',
    );
    expect(await get('d')).toBe(5);
  });

  test.each(['/api/v1/projects/SLUG/items', '/p/SLUG/changes.rss', '/p/SLUG'])(
    '%s answers 304 until it changes',
    async (template) => {
      const portal = await openPortal(copper);
      const item = await portal.addItem();
      const path = template.replace('SLUG', portal.publicSlug);
      const { headers } = await copper.api
        .get(path)
        .expect(200)
        .expect('cache-control', /^public, /);
      const conditions = [
        { 'if-none-match': headers.etag },
        { 'if-modified-since': headers['last-modified'] },
      ];
      for (const condition of conditions) await copper.api.get(path).set(condition).expect(304);
      await portal.editItem(item, { title: 'Renamed' });
      for (const condition of conditions) await copper.api.get(path).set(condition).expect(200);
    },
  );

  test("a visitor's own replies are never marked as shared", async () => {
    const visitor = (await openPortal(copper)).visitor();
    await visitor
      .get('/roadmap')
      .expect('cache-control', /^private/)
      .expect('vary', /x-pulse-user-id/);
    await visitor
      .page()
      .expect('cache-control', /^private/)
      .expect('vary', /cookie/);
    await visitor.get('/feedback').expect('cache-control', 'no-store');
  });
});
