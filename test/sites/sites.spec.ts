import { randomUUID } from 'node:crypto';
import { refusedFields, slugsOf } from '../support/client.js';
import { DAY, useCopper } from '../support/copper.js';
import { anItem, withModules } from '../support/replies.js';

const copper = useCopper();

test('a site is created, read by slug or id, edited and deleted', async () => {
  const team = await copper.signUp();
  const { body: site } = await team
    .post('/sites', { name: ' Café Nord ', domain: 'https://Nord.example/' })
    .expect(201);
  expect(site).toMatchObject({
    name: 'Café Nord',
    slug: 'cafe-nord',
    domain: 'nord.example',
    health: 'manual',
  });
  expect(await copper.api.as(team.token).read(`/api/v1/teams/${team.slug}/sites/cafe-nord`)).toEqual(site);

  const edited = await team.ok('patch', `/sites/${site.id}`, { slug: 'nord', domain: null });
  expect(edited).toMatchObject({ name: 'Café Nord', slug: 'nord', domain: null });
  await team.delete('/sites/nord').expect(204);
  await team.get(`/sites/${site.id}`).expect(404);
});

test('a made slug is numbered, and a chosen one that is taken is refused', async () => {
  const team = await copper.signUp();
  const sites = await Promise.all(
    ['Shop', 'Shop', 'Shop', '商店'].map((name) => team.ok('post', '/sites', { name })),
  );
  expect(slugsOf(sites).sort()).toEqual(['shop', 'shop-2', 'shop-3', 'site']);
  expect((await team.post('/sites', { name: 'X', slug: 'shop' }).expect(409)).body.code).toBe('slug_taken');
  expect((await team.patch('/sites/shop-2', { slug: 'shop' }).expect(409)).body.code).toBe('slug_taken');
});

test.each([
  [{}, 'name'],
  [{ name: '  ' }, 'name'],
  [{ name: 'X', slug: 'Not A Slug' }, 'slug'],
  [{ name: 'X', slug: randomUUID() }, 'slug'],
  [{ name: 'X', domain: 'not a domain' }, 'domain'],
])('%j is refused for its %s', async (input, field) => {
  expect(await refusedFields((await copper.signUp()).post('/sites', input))).toEqual([field]);
});

test('a required field cannot be cleared', async () => {
  expect(await refusedFields((await copper.site()).patch('', { name: null }))).toEqual(['name']);
});

test('lists are paged, with a Link to the next page', async () => {
  const team = await copper.signUp();
  for (const name of 'cab') await team.ok('post', '/sites', { name });

  const { body, links } = await team.get('/sites?limit=2').expect(200);
  expect(slugsOf(body.data)).toEqual(['a', 'b']);
  const last = await copper.api.as(team.token).read(links.next);
  expect([slugsOf(last.data), last.nextCursor]).toEqual([['c'], null]);
  expect(await refusedFields(team.get('/sites?limit=201'))).toEqual(['limit']);
  expect(await refusedFields(team.get('/sites?cursor=made-up'))).toEqual(['cursor']);
});

test('of two edits with one ETag, only one wins', async () => {
  const site = await copper.site();
  const { etag } = (await site.get()).headers;
  const edits = await Promise.all(['A', 'B'].map((name) => site.patch('', { name }).set('if-match', etag)));
  expect(edits.map(({ status }) => status).sort()).toEqual([200, 412]);
  await site.delete().set('if-match', etag).expect(412);
  await site
    .delete()
    .set('if-match', `W/${(await site.get()).headers.etag}`)
    .expect(204);
});

describe('Idempotency-Key', () => {
  const create = (team, name) => team.post('/sites', { name }).set('idempotency-key', 'first-site');

  test('makes one site of many retries, and is private to its caller', async () => {
    const team = await copper.signUp();
    const other = await copper.signUp();
    const replies = await Promise.all(
      Array.from({ length: 15 }, () => create(team, 'Shop').expect(201).expect('etag', '"1"')),
    );
    expect(new Set(replies.map(({ text }) => text)).size).toBe(1);
    expect(await team.list('/sites')).toHaveLength(1);
    expect((await create(other, 'Shop').expect(201)).body.id).not.toBe(replies[0].body.id);
  });

  test('is not used up by a refused request, and is refused for another one until it expires', async () => {
    const team = await copper.signUp();
    await create(team, '').expect(400);
    await create(team, 'Shop').expect(201);
    await create(team, 'Blog').expect(422);
    copper.clock.advance(DAY);
    await create(team, 'Blog').expect(201);
  });
});

test('deleting a site deletes all of its data', async () => {
  const blog = { totalArticles: 1, allArticles: [{ slug: 'a', title: 'A' }] };
  const site = await copper.site(withModules({ roadmaps: [anItem({ status: 'odd' })], blog }));
  await site.sync();
  const tables = [
    'integrations',
    'sync_runs',
    'open_warnings',
    'snapshots',
    'roadmap_items',
    'roadmap_changes',
    'blogs',
    'blog_articles',
    'blog_history',
  ];
  const count = async (table) =>
    (await copper.database.query(`SELECT FROM ${table} WHERE site_id = $1`, [site.id])).length;

  expect(await Promise.all(tables.map(count))).toEqual(tables.map(() => 1));
  await site.delete().expect(204);
  expect(await Promise.all(tables.map(count))).toEqual(tables.map(() => 0));
});
