import { codesOf, slugsOf } from '../support/client.js';
import { useCopper } from '../support/copper.js';
import { anItem, answer, itemsNamed, withItems, withModules } from '../support/replies.js';

const copper = useCopper();

const full = anItem({
  status: 'in-progress',
  priority: 'high',
  phase: 1.5,
  tags: ['shop'],
  description: '- [x] Issue\n- [ ] Redeem\n- [ ] Refund',
});

test.each([
  ['an object', withItems(full)],
  ['an array', withModules({ roadmaps: [full] })],
  ['top-level items', { site: 'lamps.example', fetchedAt: '2026-04-13T10:00:00Z', items: [full] }],
])('a roadmap sent as %s is stored and served', async (_, reply) => {
  const site = await copper.site(reply);
  expect(await site.sync()).toMatchObject({
    status: 'succeeded',
    changed: true,
    error: null,
    trigger: 'manual',
    modules: { roadmaps: { status: 'imported', imported: 1, skipped: 0 }, blog: { status: 'absent' } },
  });
  const { description, ...listed } = full;
  const [item] = await site.items();
  const tasks = { total: 3, completed: 1, remaining: 2, percent: 33 };
  expect(item).toMatchObject({ ...listed, siteId: site.id, source: 'synced', summary: description, tasks });
  expect(item).not.toHaveProperty('description');
  expect(await site.read(`/roadmap-items/${item.id}`)).toMatchObject({ ...item, description });
});

test('each module is validated on its own, and unknown ones are ignored', async () => {
  const site = await copper.site(
    withModules({ roadmaps: [full], blog: { totalArticles: 'lots' }, weather: 1 }),
  );
  expect(await site.sync()).toMatchObject({ status: 'partial', modules: { blog: { status: 'invalid' } } });
  await site.get('/blog').expect(404);

  const run = await site.sync(withModules({ roadmaps: 'soon', blog: { totalArticles: 4 } }));
  expect(run).toMatchObject({ status: 'partial', modules: { roadmaps: { status: 'invalid' } } });
  expect(await site.read('/blog')).toMatchObject({ totalArticles: 4 });
  expect(await site.items()).toHaveLength(1);
});

test('a failure keeps the last good data and its warnings', async () => {
  const site = await copper.site(
    withModules({ roadmaps: [anItem({ status: 'odd' })], blog: { totalArticles: 4 } }),
  );
  await site.sync();
  const served = () =>
    Promise.all(['/roadmap-items', '/blog', '/snapshots/latest', '/warnings'].map(site.read));
  const before = await served();

  expect(await site.sync(answer(500))).toMatchObject({ status: 'failed', changed: false, modules: null });
  expect(await served()).toEqual(before);
});

test('a sync is one transaction: a fault at its end leaves no part of it', async () => {
  const site = await copper.site(withItems(...itemsNamed('a')));
  await site.sync();
  await copper.database.query(
    `ALTER TABLE blog_history ADD CONSTRAINT planted CHECK (total_articles <> 666)`,
  );
  const run = await site.sync(withModules({ roadmaps: itemsNamed('b'), blog: { totalArticles: 666 } }));

  expect(run.error.code).toBe('internal_error');
  expect(slugsOf(await site.items())).toEqual(['a']);
  expect(await site.list('/snapshots')).toHaveLength(1);
  await site.get('/blog').expect(404);

  await copper.database.query('ALTER TABLE blog_history DROP CONSTRAINT planted');
  await site.sync();
  expect(slugsOf(await site.items())).toEqual(['b']);
});

test('runs are listed newest first, filtered and read', async () => {
  const site = await copper.site(withItems(full));
  const runs = [await site.sync(), await site.sync(), await site.sync(answer(404))];
  expect(await site.list('/sync-runs?limit=2')).toEqual(runs.toReversed());
  expect(await site.list('/sync-runs?status=failed')).toEqual([runs[2]]);
  expect(await site.list('/sync-runs?changed=true')).toEqual([runs[0]]);
  expect(await site.read(`/sync-runs/${runs[1].id}`)).toEqual(runs[1]);
});

describe('unchanged content', () => {
  /** A row's xmin changes whenever it is written. */
  const rowVersions = (site) =>
    copper.database.query(
      ['roadmap_items', 'roadmap_changes', 'open_warnings', 'blogs', 'blog_articles', 'blog_history']
        .map((table) => `SELECT '${table}', xmin::text FROM ${table} WHERE site_id = $1`)
        .join(' UNION ALL '),
      [site.id],
    );

  test('writes no item, article or warning, whatever fetchedAt, the order of keys or unknown modules say', async () => {
    const blog = { totalArticles: 1, allArticles: [{ slug: 'a', title: 'A' }] };
    const item = anItem({ status: 'odd' });
    const site = await copper.site(withModules({ roadmaps: [item], blog, uptime: 1 }));
    const first = await site.sync();
    const before = await rowVersions(site);

    const reordered = Object.fromEntries(Object.entries(item).reverse());
    const second = await site.sync({
      ...withModules({ blog, roadmaps: [reordered], uptime: 2 }),
      fetchedAt: '2030-01-01T00:00:00Z',
    });
    expect(second).toMatchObject({ changed: false, warnings: first.warnings, modules: first.modules });
    expect(await rowVersions(site)).toEqual(before);
    expect(await site.list('/snapshots')).toHaveLength(1);
  });

  test('is read again once the statusMap changes', async () => {
    const site = await copper.site(withItems(anItem({ status: 'Simmering' })));
    await site.sync();
    await site.ok('patch', '/integration', { statusMap: { simmering: 'in-progress' } });

    expect(await site.sync()).toMatchObject({ changed: true, warnings: [] });
    expect(await site.items()).toMatchObject([{ status: 'in-progress', sourceStatus: 'Simmering' }]);
    expect(await site.list('/snapshots')).toHaveLength(1);
  });

  test('is not read again until the reading code changes', async () => {
    const site = await copper.site(withItems(anItem()));
    await site.sync();
    const misread = "UPDATE roadmap_items SET title = 'Misread', content_hash = '' WHERE site_id = $1";
    await copper.database.query(misread, [site.id]);
    await site.sync();
    expect(await site.items()).toMatchObject([{ title: 'Misread' }]);

    const olderCode = `UPDATE integrations SET last_reading = last_reading || '{"readerVersion": "older"}' WHERE site_id = $1`;
    await copper.database.query(olderCode, [site.id]);
    expect((await site.sync()).changed).toBe(true);
    expect(await site.items()).toMatchObject([{ title: 'Gift cards' }]);
  });
});

test('NUL and half characters are mended everywhere, the snapshot too', async () => {
  const item = anItem({ slug: 'a\0b', title: 'x\ud83d', 'k\0ey': '\0', tags: ['t\0'] });
  const site = await copper.site(
    withModules({ roadmaps: [item], blog: { totalArticles: 1, allArticles: [item] } }),
  );
  expect(codesOf((await site.sync()).warnings)).toEqual(['text_repaired']);

  const mended = { slug: 'ab', title: 'x\uFFFD' };
  expect(await site.items()).toMatchObject([{ ...mended, tags: ['t'] }]);
  expect(await site.list('/blog/articles')).toMatchObject([mended]);
  expect((await site.read('/snapshots/latest')).modules.roadmaps).toMatchObject([{ ...mended, key: '' }]);
});
