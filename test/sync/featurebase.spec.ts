import { codesOf, slugsOf } from '../support/client.js';
import { useCopper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { aPost, startPortal } from '../support/featurebase.js';
import { answer } from '../support/replies.js';

const copper = useCopper();
const postsNamed = (ids) => [...ids].map((id) => aPost(id));

async function connect(posts, settings = {}) {
  const portal = await startPortal(posts);
  const site = await copper.site();
  await site.ok('put', '/integration', {
    source: 'featurebase',
    url: `${portal.origin}/en/roadmap`,
    enabled: false,
    ...settings,
  });
  return { portal, site, run: await site.sync() };
}

test('every page of every status is read, and only what is public is kept', async () => {
  const full = aPost('a', {
    pinned: true,
    content: '<p>A <b>plan</b></p>',
    eta: '2026-06-30T23:59:59.999Z',
    upvotes: 41,
    postCategory: { category: 'Ideas', private: false },
    postTags: [{ name: 'ui' }, { name: 'hush-tag', private: true }],
    user: { email: 'hush@example.com' },
  });
  const hidden = [aPost('s', { isSpam: true, title: 'hush' }), aPost('r', { inReview: true, title: 'hush' })];
  const { portal, site, run } = await connect([
    full,
    ...postsNamed('bcd'),
    ...hidden,
    aPost('e', { in: 'next', postCategory: { category: 'hush', private: true } }),
  ]);

  expect(run).toMatchObject({ status: 'succeeded', warnings: [], modules: { roadmaps: { imported: 5 } } });
  expect(portal.requests.map(({ url }) => url)).toContain(
    '/api/v1/submission?s=doing&sortBy=date:desc&inReview=false&includePinned=true&page=3',
  );
  expect(await site.read(`/roadmap-items/${(await site.items())[0].id}`)).toMatchObject({
    slug: 'post-a',
    date: '2026-04-13',
    tags: ['ui'],
    description: 'A **plan**',
    upstream: {
      id: 'a',
      url: `${portal.origin}/en/p/post-a`,
      eta: '2026-06-30',
      category: 'Ideas',
      upvotes: 41,
    },
  });
  expect(JSON.stringify(await copper.dump())).not.toContain('hush');
});

test('a status is read by the statusMap, then its name, then its type', async () => {
  const { site, run } = await connect(
    ['review', 'next', 'doing', 'party'].map((status, index) => aPost(`${index}`, { in: status })),
  );
  const statuses = async () => (await site.items()).map(({ status }) => status);
  expect([await statuses(), codesOf(run.warnings)]).toEqual([
    ['proposed', 'proposed', 'in-progress', 'completed'],
    ['status_by_type'],
  ]);

  await site.ok('patch', '/integration', { statusMap: { 'Coming Next...': 'paused' } });
  await site.sync();
  expect((await statuses())[1]).toBe('paused');
});

test('a renamed post keeps its id and history, and no post takes over the item of another', async () => {
  const { portal, site } = await connect(postsNamed('abc'));
  const idsByUpstream = async () =>
    Object.fromEntries((await site.items()).map(({ id, upstream }) => [upstream.id, id]));
  const before = await idsByUpstream();

  portal.posts = [
    aPost('a', { slug: 'renamed', title: 'Post a, renamed' }),
    aPost('b', { slug: 'post-c' }),
    aPost('c', { slug: 'post-b' }),
    aPost('d', { slug: 'post-a' }),
  ];
  expect((await site.sync()).status).toBe('succeeded');
  expect(await idsByUpstream()).toEqual({ ...before, d: expect.any(String) });
  expect(slugsOf(await site.items())).toEqual(['renamed', 'post-b', 'post-c', 'post-a-2']);
  expect((await site.list(`/roadmap-items/${before.a}/history`))[0].changes).toContainEqual({
    field: 'slug',
    from: 'post-a',
    to: 'renamed',
  });
});

test('votes are kept up to date without history or snapshots; a deleted post is removed; an untidy one stays', async () => {
  const { portal, site } = await connect(postsNamed('abc'));
  portal.posts[0].upvotes = '7';
  expect((await site.sync()).changed).toBe(false);
  expect((await site.items())[0]).toMatchObject({ version: 1, upstream: { upvotes: 7 } });

  portal.posts = [
    { id: 'a', in: 'doing', title: 'Post a', content: null, postTags: 'none', eta: 'soon' },
    aPost('b', { title: {} }),
  ];
  expect(codesOf((await site.sync()).warnings)).toEqual(['item_unreadable', 'date_invalid', 'date_missing']);
  expect(await site.items()).toMatchObject([{ upstream: { id: 'a', eta: null } }, { title: 'Post b' }]);
});

test.each([
  [
    'a post is deleted between two pages',
    (portal, status, page) => status === 'doing' && page === 2 && portal.posts.shift(),
  ],
  [
    'a post is added between two pages',
    (portal, status, page) => status === 'doing' && page === 2 && portal.posts.unshift(aPost('new')),
  ],
  [
    'a post moves to a list that has been read',
    (portal, status) => status === 'party' && Object.assign(portal.posts.at(-1), { in: 'review' }),
  ],
])('when %s, nothing is removed, and the next crawl catches up', async (_, shift) => {
  const { portal, site } = await connect([...postsNamed('abcde'), aPost('z', { in: 'party' })]);
  let hasShifted = false;
  portal.before = (status, page) => void (hasShifted ||= shift(portal, status, page));

  const run = await site.sync();
  expect([run.status, run.warnings[0].code, await site.items('removed=true')]).toEqual([
    'partial',
    'crawl_incomplete',
    [],
  ]);
  expect((await site.sync()).status).toBe('succeeded');
  expect(await site.items()).toHaveLength(portal.posts.length);
});

test.each([
  ['http_error', answer(500)],
  ['rate_limited', answer(429)],
  ['not_json', answer(200, {}, '<html>')],
  ['invalid_envelope', answer(200, {}, '{"error":"private"}')],
])('a page that fails midway with %s changes nothing', async (code, handler) => {
  const { portal, site } = await connect(postsNamed('abcde'));
  const before = await site.items();
  portal.posts[0].title = 'Changed';
  portal.before = (status, page) => (page === 3 ? handler : null);
  expect((await site.sync()).error.code).toBe(code);
  expect(await site.items()).toEqual(before);
});

test('a post whose HTML cannot be converted is reported, and keeps the text that it had', async () => {
  const { portal, site } = await connect(postsNamed('a'));
  const before = await site.items();
  portal.posts[0].content = '<b>x'.repeat(20_000);

  expect((await site.sync()).warnings).toMatchObject([
    { code: 'item_unreadable', message: expect.stringContaining('too large or tangled') },
  ]);
  expect(await site.items()).toEqual(before);
});

test('a portal with too many pages is refused before they are requested', async () => {
  const { portal, site } = await connect(postsNamed('a'));
  const firstOfMany = answer(
    200,
    {},
    JSON.stringify({ results: [], totalResults: 1_300, totalPages: 1_300 }),
  );
  portal.before = (status, page) => (status === 'doing' && page === 1 ? firstOfMany : null);

  expect((await site.sync()).error).toMatchObject({
    code: 'too_large',
    message: expect.stringContaining('1,200 requests'),
  });
  expect(portal.requests.filter(({ url }) => url.endsWith('page=2'))).toEqual([]);
});

test('a crawl makes three requests at a time, and its deadline grows with the number of pages', async () => {
  const { portal, site } = await connect([], { timeoutSeconds: 1 });
  portal.posts = Array.from({ length: 200 }, (_, index) => aPost(`${index}`));
  let open = 0;
  let most = 0;
  // Together the pages take longer than the 6 s that a crawl starts with.
  portal.before = () => (_request, _response, serve) => {
    most = Math.max(most, ++open);
    setTimeout(() => (open--, serve()), 180);
  };
  expect(await site.sync()).toMatchObject({ error: null, modules: { roadmaps: { imported: 200 } } });
  expect(most).toBe(3);
});

test('5,000 posts are read at 10 a page', async () => {
  const statuses = ['review', 'next', 'doing', 'party'];
  const posts = Array.from({ length: 5_000 }, (_, index) => aPost(`${index}`, { in: statuses[index % 4] }));
  const portal = await startPortal(posts, 10);
  const site = await copper.site();
  await site.ok('put', '/integration', { source: 'featurebase', url: portal.origin, enabled: false });
  expect(await site.sync()).toMatchObject({ error: null, modules: { roadmaps: { imported: 5_000 } } });
});

test('a new signature on an image is no edit, but the description gets it', async () => {
  const withImage = (signature, file = 'a.png') => [
    aPost('a', {
      content: `<p>Text</p><img src="https://files.example/${file}?X-Amz-Date=${signature}&amp;X-Amz-Signature=${signature}">`,
    }),
  ];
  const { portal, site } = await connect(withImage('old'));
  const { url } = await startEndpoint({});
  await site.team.ok('post', '/webhooks', { url });
  const [{ id }] = await site.items();
  const traces = async () => {
    const { roadmap_changes, webhook_deliveries } = await copper.dump();
    const snapshots = (await site.list('/snapshots')).map((snapshot) => snapshot.id);
    return { roadmap_changes, webhook_deliveries, snapshots };
  };
  const before = await traces();

  portal.posts = withImage('fresh');
  expect(await site.sync()).toMatchObject({ status: 'succeeded', changed: false });
  expect(await traces()).toEqual(before);
  expect(await site.read(`/roadmap-items/${id}`)).toMatchObject({
    version: 1,
    description: expect.stringContaining('X-Amz-Signature=fresh'),
  });

  portal.posts = withImage('fresh', 'b.png');
  expect((await site.sync()).changed).toBe(true);
  expect((await site.read(`/roadmap-items/${id}`)).version).toBe(2);
});

describe('what Featurebase knows besides the text of its posts', () => {
  async function connected(posts) {
    const portal = await startPortal(posts);
    const site = await copper.site();
    await site.ok('put', '/integration', {
      url: portal.origin,
      source: 'featurebase',
      authMode: 'none',
      enabled: false,
    });
    return { portal, site };
  }

  test('the organization, its statuses and its columns are kept, and none of its other settings', async () => {
    const { portal, site } = await connected([aPost('a')]);
    await site.get('/upstream').expect(404);
    const column = {
      _id: 'c1',
      title: 'Soon',
      color: 'Orange',
      icon: { value: 'CodeIcon' },
      filter: 's=next&s=doing&sortBy=date%3Adesc',
    };
    portal.organization = {
      id: 'o1',
      name: 'lantern',
      displayName: 'Lantern',
      color: '#4652f2',
      language: 'en',
      createdAt: '2024-11-19T22:37:39.937Z',
      ssoSecret: 'hidden',
      roadmaps: [
        { _id: 'r1', name: 'Main', slug: 'main', color: 'Blue', items: [column] },
        { _id: 'r2', name: 'hidden', private: true },
      ],
    };
    await site.sync();

    const board = await site.read('/upstream');
    expect(board.organization).toEqual({
      id: 'o1',
      slug: 'lantern',
      name: 'Lantern',
      color: '#4652f2',
      url: portal.origin,
      language: 'en',
      createdAt: '2024-11-19T22:37:39.937Z',
      updatedAt: null,
    });
    expect(board.statuses[0]).toEqual({
      id: 'review',
      name: 'In Review',
      color: 'Gray',
      type: 'reviewing',
      isDefault: true,
    });
    expect(board.roadmaps).toMatchObject([
      {
        id: 'r1',
        slug: 'main',
        columns: [{ id: 'c1', title: 'Soon', icon: 'CodeIcon', statusIds: ['next', 'doing'] }],
      },
    ]);
    expect(JSON.stringify(board)).not.toContain('hidden');

    await site.ok('patch', '/integration', { url: `${portal.origin}/other` });
    await site.get('/upstream').expect(404);
  });

  test("a post's counts follow the portal, without history or a new snapshot", async () => {
    const fields = {
      commentCount: 4,
      mergedSubmissionCount: '2',
      pinned: true,
      contentSourceLanguage: 'en',
      contentTranslations: { fr: 'Texte', de: 'Text', 'not a language': '' },
      lastModified: '2026-05-01T08:00:00.000Z',
      lastUpvoted: 'never',
    };
    const { portal, site } = await connected([aPost('a', fields)]);
    await site.sync();
    const [before] = await site.items();
    expect(before.upstream).toMatchObject({
      comments: 4,
      mergedPosts: 2,
      pinned: true,
      sourceLanguage: 'en',
      languages: ['de', 'fr'],
      createdAt: '2026-04-13T10:00:00.000Z',
      modifiedAt: '2026-05-01T08:00:00.000Z',
      lastUpvotedAt: null,
      staleAt: null,
    });

    portal.posts = [aPost('a', { commentCount: 5 })];
    expect((await site.sync()).changed).toBe(false);
    expect(await site.items()).toMatchObject([
      { version: before.version, upstream: { comments: 5, pinned: false } },
    ]);
  });

  test('items are sorted by votes, counted by category, and found by slug, id, status and pin', async () => {
    const games = { postCategory: { category: 'Games' } };
    const { site } = await connected([
      aPost('a', { upvotes: 5, ...games }),
      aPost('b', { upvotes: 40, in: 'next', pinned: true, ...games }),
      aPost('c', { upvotes: 9 }),
    ]);
    await site.sync();
    await site.addItem({ slug: 'manual' });
    const found = async (query) => slugsOf(await site.list(`/roadmap-items?limit=1&${query}`));

    expect(await found('sort=-upvotes')).toEqual(['post-b', 'post-c', 'post-a', 'manual']);
    for (const query of ['slug=post-b', 'upstreamId=b', 'sourceStatus=Coming+Next...', 'pinned=true'])
      expect([query, await found(query)]).toEqual([query, ['post-b']]);
    expect(await found('pinned=false&sort=title')).toEqual(['manual', 'post-a', 'post-c']);
    const { byCategory } = await site.team.read('/roadmap-summary?source=synced');
    expect(byCategory).toMatchObject([
      { category: 'Games', items: 2 },
      { category: null, items: 1 },
    ]);
  });
});
