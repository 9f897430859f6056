import { useCopper } from '../support/copper.js';
import { openPortal, titlesOf } from '../support/portal.js';
import { anItem } from '../support/replies.js';

const copper = useCopper();
const KIB = 1024;

describe('a changelog of long entries', () => {
  const titles = Array.from({ length: 76 }, (_, number) => `Entry ${100 + number}`);
  let portal;
  beforeAll(async () => {
    portal = await openPortal(copper);
    // Each character becomes six in HTML, so an entry takes 114 KB there.
    for (const title of titles) await portal.publish({ title, content: `${title} ${'"'.repeat(19_000)}` });
  });

  test('a page has the first entries whole, and links to the others', async () => {
    const { text } = await portal.anyone.page('/changelog').expect(200);
    expect(text.length).toBeLessThan(700 * KIB);
    expect(text.match(/Read the whole entry/g)).toHaveLength(16);
    expect((await portal.anyone.page('/changelog?page=4')).text).toContain('Entry 100');
  });

  test('a feed names every entry, within its size', async () => {
    const feed = (await portal.anyone.page('/changelog.rss?limit=500').expect(200)).text;
    expect(feed.length).toBeLessThan(1_100 * KIB);
    expect(titles.filter((title) => !feed.includes(title))).toEqual([]);
  });

  test("the API's list is cut by size, and its Link header leads to the rest", async () => {
    const pages = [];
    for (let path = `/api/v1/projects/${portal.publicSlug}/changelog`; path;) {
      const { body, headers, text } = await copper.api.get(path).expect(200);
      expect(text.length).toBeLessThan(8_300 * KIB);
      pages.push(titlesOf(body.data));
      path = /<(.*)>; rel="next"/.exec(headers.link ?? '')?.[1];
    }
    expect(pages).toHaveLength(2);
    expect(pages.flat()).toEqual(titles.toReversed());
  });
});

test('a board shows ten tags of an item, and offers 1,000 as filters', async () => {
  const portal = await openPortal(copper);
  const items = Array.from({ length: 12 }, (_, item) =>
    anItem({ slug: `item-${item}`, tags: Array.from({ length: 100 }, (_, tag) => `t${item}-${tag}`) }),
  );
  await portal.upload({ 'items.json': JSON.stringify({ items }) }).expect(200);

  const cards = (await portal.anyone.page()).text.match(/<article[^]*?<\/article>/g);
  expect(cards.map((card) => card.match(/>t\d+-\d+</g).length)).toEqual(items.map(() => 10));
  expect((await portal.anyone.data('/filter-options')).tags).toHaveLength(1_000);
});

test('a roadmap of over 12 MiB is cut, and its Link header leads to the paged list', async () => {
  const portal = await openPortal(copper);
  const tags = Array.from({ length: 100 }, (_, tag) => `${tag}`.padEnd(200, 'x'));
  for (const file of ['a', 'b']) {
    const items = Array.from({ length: 330 }, (_, item) => anItem({ slug: `${file}-${item}`, tags }));
    await portal.upload({ 'items.json': JSON.stringify({ items }) }).expect(200);
  }

  const { body, headers } = await portal.anyone.get('/roadmap').expect(200);
  expect(body.data.length).toBeGreaterThan(550);
  expect(body.data.length).toBeLessThan(660);
  expect(headers.link).toBe(`</api/v1/projects/${portal.publicSlug}/items>; rel="alternate"`);
});
