import { read } from '../../../test/support/reading.js';
import { withModules } from '../../../test/support/replies.js';

const readBlog = (fields) => {
  const { blog, codes } = read(withModules({ blog: { totalArticles: 2, ...fields } }));
  return { ...blog, codes };
};
const post = (slug, fields = {}) => ({ slug, title: slug, ...fields });

test.each([
  [{}, { totalArticles: 2, totalDrafts: null, lastPublishedAt: null, categories: [], articles: [] }, []],
  [{ totalArticles: ' 12', totalDrafts: '1,200' }, { totalArticles: 12, totalDrafts: 1200 }, []],
  [{ totalArticles: undefined, total_articles: 0 }, { totalArticles: 0 }, []],
  [{ totalDrafts: -1 }, { totalDrafts: null }, ['count_invalid']],
  [{ lastPublishedAt: 'recently' }, { lastPublishedAt: null }, ['timestamp_invalid']],
  [{ categories: 'News' }, { categories: [] }, ['list_invalid']],
  [
    { categories: [{ name: 2026, count: '3' }, { name: 'Bad' }, null] },
    { categories: [{ name: '2026', count: 3 }] },
    ['category_invalid'],
  ],
  [{ allArticles: [post('a')] }, { articles: [{ slug: 'a', publishedAt: null, wordCount: null }] }, []],
  [
    { allArticles: [post('a', { wordCount: 2 ** 31, category: ['x', 'y'] })] },
    { articles: [{ wordCount: null, category: null }] },
    ['text_invalid', 'count_invalid'],
  ],
  [
    { allArticles: [post('a'), 7, post('a')] },
    { articles: [{ slug: 'a' }] },
    ['article_unreadable', 'duplicate_slug'],
  ],
  [
    { allArticles: [post('a')], recentArticles: [post('b'), post('a')] },
    { articles: [{ slug: 'a' }, { slug: 'b' }] },
    [],
  ],
  [
    { allArticles: 'soon', recentArticles: [post('a')] },
    { articles: null, recentArticles: [{ slug: 'a' }] },
    ['list_invalid'],
  ],
  [{ allArticles: [null] }, { articles: null }, ['article_unreadable']],
  [
    {
      articleHistory: [
        { date: '2026-01', totalArticles: 1 },
        { date: '2026-02-03T10:00:00Z', totalArticles: '2' },
        { date: 'then' },
      ],
    },
    {
      history: [
        { date: '2026-01-01', totalArticles: 1 },
        { date: '2026-02-03', totalArticles: 2 },
      ],
    },
    ['history_point_invalid'],
  ],
])('%#: %j', (sent, content, codes) => {
  expect(readBlog(sent)).toMatchObject({ state: 'read', content, codes });
});

test.each([undefined, 'many', -1, 1.5, true, []])(
  'a totalArticles of %j makes the module invalid',
  (totalArticles) => {
    expect(readBlog({ totalArticles, totalDrafts: 1 })).toMatchObject({
      state: 'invalid',
      codes: ['module_invalid'],
    });
  },
);

test('recent articles are the 20 newest, from allArticles where there is no list of them', () => {
  const allArticles = [
    post('undated'),
    ...Array.from({ length: 25 }, (_, day) => post(`day-${day + 1}`, { publishedAt: `2026-01-${day + 1}` })),
  ];
  const slugs = readBlog({ allArticles }).content.recentArticles.map(({ slug }) => slug);
  expect([slugs.length, slugs[0], slugs.at(-1)]).toEqual([20, 'day-25', 'day-6']);
});

test('20,000 articles are read, and one more costs the list but not the figures', () => {
  const allArticles = Array.from({ length: 20_001 }, (_, index) => post(`post-${index}`));
  expect(readBlog({ allArticles: allArticles.slice(1) }).imported).toBe(20_000);
  expect(readBlog({ allArticles })).toMatchObject({
    content: { totalArticles: 2, articles: null },
    codes: ['list_too_long'],
  });
});
