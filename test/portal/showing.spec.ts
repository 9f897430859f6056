import { useCopper } from '../support/copper.js';
import { namesOf, openPortal } from '../support/portal.js';
import { anItem, withItems } from '../support/replies.js';

const copper = useCopper();

test("relative addresses lead to the endpoint's origin, or to the site's domain once it has one", async () => {
  const site = await copper.site(withItems(anItem({ description: '[Guide](/docs) ![Map](map.png)' })));
  const portal = await openPortal(copper, {}, site);
  await portal.sync();
  const [{ id }] = await portal.items();
  const htmlOf = async () => (await portal.anyone.data(`/items/${id}`)).description_html;

  expect(await htmlOf()).toContain(`href="${new URL(site.endpoint.url).origin}/docs"`);
  await portal.ok('patch', '', { domain: 'shop.example' });
  expect(await htmlOf()).toContain('src="https://shop.example/map.png"');
  expect((await portal.ok('get', `/roadmap-items/${id}`)).descriptionHtml).toBe(await htmlOf());
});

test('a changelog entry may be HTML, and its feeds hold only absolute addresses', async () => {
  const portal = await openPortal(copper);
  await portal.publish({
    content: '<p onclick="x()">New <a href="/docs">docs</a></p>\n\n    <ul><li>Lamps</li></ul>',
  });
  await portal.publish({ content: 'Fast[^1] ![a](a.png)\n\n[^1]: Measured.' });

  expect((await portal.anyone.data('/changelog'))[1].content).toMatch(
    /^<p>New <a href="\/docs".*<ul><li>Lamps/s,
  );
  const { text } = await portal.anyone.page('/changelog.rss');
  const addresses = [...text.matchAll(/<(?:a|img) (?:href|src)="(.*?)"/g)].map(([, address]) => address);
  expect(addresses).toEqual(Array(4).fill(expect.stringMatching(/^http:\/\//)));
});

describe('search', () => {
  let portal;
  const description =
    'Shown **wo**rd, `<!-- coded -->` and [a link](/address). <!-- comment --> %%note%%\n\n[//]: # (definition)';
  beforeAll(async () => {
    portal = await openPortal(copper);
    for (const title of ['Café in İstanbul', 'Ёлка', 'Мой', 'Don’t stop', 'Łódź', 'ガイド'])
      await portal.addItem({ title });
    await portal.addItem({ title: 'Plain', slug: 'codename', tags: ['crème'], description });
    await portal.addItem({
      title: 'Long',
      description: `${'a '.repeat(32_000)}<!-- early ${'b '.repeat(2000)} -->`,
    });
  });

  test.each([
    ['cafe', 'Café in İstanbul'],
    ['ISTANBUL CAFE\u0301', 'Café in İstanbul'],
    ['елка', 'Ёлка'],
    ["stop don't", 'Don’t stop'],
    ['lodz', 'Łódź'],
    ['ｶﾞｲﾄﾞ', 'ガイド'],
    ['word creme plain', 'Plain'],
    ['coded link', 'Plain'],
    ['мои', undefined],
    ['カイト', undefined],
    ['cafe stop', undefined],
  ])('%s finds %s for everyone', async (q, title) => {
    const query = `?q=${encodeURIComponent(q)}`;
    const expected = title ? [title] : [];
    expect((await portal.list(`/roadmap-items${query}`)).map((item) => item.title)).toEqual(expected);
    expect(namesOf(await portal.anyone.data(`/items${query}`))).toEqual(expected);
  });

  test.each(['comment', 'note', 'definition', 'address', 'codename', 'early'])(
    '%s is found by the team alone',
    async (q) => {
      expect(await portal.list(`/roadmap-items?q=${q}`)).toHaveLength(1);
      expect(await portal.anyone.data(`/items?q=${q}`)).toEqual([]);
    },
  );
});
