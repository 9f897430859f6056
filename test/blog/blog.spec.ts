import { codesOf, slugsOf } from '../support/client.js';
import { DAY, useCopper } from '../support/copper.js';
import { withModules } from '../support/replies.js';

const copper = useCopper();
const withBlog = (blog) => withModules({ blog });
const daysAgo = (days) => new Date(copper.clock.now() - days * DAY).toISOString().slice(0, 10);

const allArticles = [
  {
    slug: 'bulbs',
    title: 'Ärger with bulbs',
    publishedAt: '2026-01-05T10:00:00Z',
    category: 'Guides',
    wordCount: 900,
  },
  { slug: 'sale', title: '50% off', publishedAt: '2026-03-01T10:00:00Z', category: 'News', wordCount: 120 },
  { slug: 'undated', title: 'zebra lamps' },
  { slug: 'halls', title: 'Halls', publishedAt: '2026-02-01T10:00:00Z', category: 'Guides', wordCount: 900 },
];

// Noon, so that no test straddles two days.
beforeAll(() => copper.clock.advance(1.5 * DAY - (Date.now() % DAY)));

test('figures, categories and recent articles are served', async () => {
  const figures = {
    totalArticles: 4,
    totalDrafts: 1,
    lastPublishedAt: '2026-03-01T10:00:00.000Z',
    categories: [{ name: 'Guides', count: 2 }],
  };
  const site = await copper.site(withBlog({ ...figures, allArticles }));
  await site.sync();
  const blog = await site.read('/blog');
  expect(blog).toMatchObject(figures);
  expect(slugsOf(blog.recentArticles)).toEqual(['sale', 'halls', 'bulbs', 'undated']);
});

describe('the audit list', () => {
  let site;
  beforeAll(async () => (site = await copper.site(withBlog({ totalArticles: 4, allArticles }))).sync());

  test.each([
    ['', 'sale halls bulbs undated'],
    ['sort=publishedAt', 'bulbs halls sale undated'],
    ['sort=title', 'sale bulbs halls undated'],
    ['sort=-wordCount', 'halls bulbs sale undated'],
    ['sort=category', 'bulbs halls sale undated'],
    ['category=Guides', 'halls bulbs'],
    ['q=%C3%A4RGER', 'bulbs'],
    ['q=%25', 'sale'],
    ['maxWords=300', 'sale'],
    ['minWords=300&publishedSince=2026-01-06', 'halls'],
    ['publishedBefore=2026-02-01T11:00:00+01:00', 'bulbs'],
    ['missing=publishedAt', 'undated'],
  ])('?%s', async (query, expected) => {
    expect(slugsOf(await site.list(`/blog/articles?limit=1&${query}`)).join(' ')).toBe(expected);
  });
});

test('articles follow the site, but an unreadable article or list, or a missing module, loses nothing', async () => {
  const site = await copper.site(withBlog({ totalArticles: 4, allArticles }));
  await site.sync();
  await site.sync(
    withBlog({
      totalArticles: 2,
      allArticles: [
        { ...allArticles[0], wordCount: 5 },
        { slug: 'sale', title: {} },
      ],
    }),
  );
  const articles = await site.list('/blog/articles');
  expect(articles).toMatchObject([{ title: '50% off' }, { slug: 'bulbs', wordCount: 5 }]);

  await site.sync(withBlog({ totalArticles: 3, allArticles: 'soon' }));
  expect(codesOf((await site.sync(withModules({}))).warnings)).toEqual(['blog_missing']);
  expect([await site.list('/blog/articles'), (await site.read('/blog')).totalArticles]).toEqual([
    articles,
    3,
  ]);
});

test('each day is observed, also an unchanged one, and articleHistory fills in only the others', async () => {
  const site = await copper.site(withBlog({ totalArticles: 9 }));
  await site.sync();
  await site.sync(withBlog({ totalArticles: 10 }));
  copper.clock.advance(DAY);
  await site.sync();
  copper.clock.advance(DAY);
  for (const totalArticles of [1, 2]) {
    await site.sync(
      withBlog({
        totalArticles: 11,
        articleHistory: [3, 2, 0, -1].map((days) => ({ date: daysAgo(days), totalArticles })),
      }),
    );
  }

  expect(await site.list('/blog/history?limit=3')).toMatchObject([
    { date: daysAgo(3), totalArticles: 2, origin: 'reported' },
    { date: daysAgo(2), totalArticles: 10, origin: 'observed' },
    { date: daysAgo(1), totalArticles: 10, origin: 'observed' },
    { date: daysAgo(0), totalArticles: 11, origin: 'observed' },
  ]);
  expect(
    await site.list(`/blog/history?sort=-date&limit=1&from=${daysAgo(2)}&to=${daysAgo(1)}`),
  ).toMatchObject([{ date: daysAgo(1) }, { date: daysAgo(2) }]);
});

test("the summary adds up the team's sites", async () => {
  const team = await copper.signUp();
  expect(await team.read('/blog-summary')).toEqual({
    totalArticles: 0,
    totalDrafts: 0,
    lastPublishedAt: null,
    categories: [],
    sites: [],
  });
  const categories = [{ name: 'News', count: 2 }];
  const small = await team.addSite(withBlog({ totalArticles: 3, categories, lastPublishedAt: '2026-03-02' }));
  const large = await team.addSite(
    withBlog({
      totalArticles: 20,
      totalDrafts: 4,
      categories,
      articleHistory: [{ date: daysAgo(40), totalArticles: 15 }],
    }),
  );
  await Promise.all([small.sync(), large.sync()]);

  expect(await team.read('/blog-summary')).toMatchObject({
    totalArticles: 23,
    totalDrafts: 4,
    lastPublishedAt: '2026-03-02T00:00:00.000Z',
    categories: [{ name: 'News', count: 4 }],
    sites: [
      { siteId: large.id, growthIn30Days: 5 },
      { siteId: small.id, growthIn30Days: null },
    ],
  });
});
