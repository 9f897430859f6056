import { gzipSync } from 'node:zlib';
import request from 'supertest';
import { useCopper } from '../support/copper.js';
import { openBoard, openPortal } from '../support/portal.js';

const copper = useCopper();
const MARKUP = '</title></style>]]><img src=x onerror=alert(1)>"&\u000b';

/** A description may have an image, but with nothing but its address. */
const UNSAFE_TAG = /<img(?! src="[^"]*">)|<script/;

const submit = (portal, path, fields, headers = {}) =>
  request(portal.pageUrl).post(path).type('form').set(headers).send(fields);

test("users' text stays text on every page", async () => {
  const portal = await openBoard(copper, {
    name: MARKUP,
    description: MARKUP,
    links: [{ label: MARKUP, url: 'https://a.example/"><img>' }],
    milestones: [{ phase: 1, name: MARKUP }],
  });
  const item = await portal.addItem({ title: MARKUP, description: MARKUP, tags: [MARKUP], phase: 1 });
  const entry = await portal.publish({
    title: MARKUP,
    summary: MARKUP,
    content: MARKUP,
    release: '<img>',
    category: MARKUP,
  });
  await portal.announce({ title: MARKUP, message: MARKUP });
  const visitor = portal.user('a', { name: MARKUP });
  const { id } = await visitor.send('/feedback', { title: MARKUP, description: MARKUP });
  const idea = await visitor.propose(MARKUP, { description: MARKUP });
  await visitor.send(`/ideas/${idea.id}/comments`, { body: MARKUP });
  await portal.ok('patch', `/ideas/${idea.id}`, { tags: [MARKUP] });
  await portal.ok('post', `/feedback/${id}/messages`, { message: MARKUP });

  const paths = [
    '',
    '/',
    `?q=${encodeURIComponent(MARKUP)}`,
    `/items/${item.id}`,
    '/changelog',
    `/changelog/${entry.id}`,
    '/feedback',
    `/feedback/${id}`,
    '/subscribe',
    '/notifications',
    '/ideas',
    `/ideas/${idea.id}`,
    '/account',
    '/sign-in',
  ];
  for (const path of paths) {
    const { text, headers } = await visitor.page(path).expect(200, /&lt;img src=x/);
    expect([path, text.match(UNSAFE_TAG)]).toEqual([path, null]);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; style-src 'sha256-/);
  }
});

test('reading sets no cookie, and a form sets one and returns to the page that it was on', async () => {
  const portal = await openPortal(copper);
  const { id } = await portal.addItem();
  const home = `/p/${portal.publicSlug}`;
  expect((await portal.anyone.page()).headers['set-cookie']).toBeUndefined();

  const vote = (headers) => submit(portal, `/items/${id}/vote`, { vote_type: 'up' }, headers);
  const { headers } = await vote({ referer: `${portal.pageUrl}?q=gift` })
    .expect(303)
    .expect('location', `${home}?q=gift#${id}`);
  const [, visitorId] = /^copper_visitor=([\w-]+);.*Path=\/p\/; HttpOnly; SameSite=Lax$/.exec(
    headers['set-cookie'][0],
  );
  await portal
    .visitor(visitorId)
    .page()
    .expect(/Vote up: Gift cards" aria-pressed="true"/);
  await vote({ referer: 'https://evil.example//evil.example' }).expect('location', `${home}#${id}`);

  const forged = await vote({ origin: 'https://evil.example' }).expect(403);
  expect(forged.headers['set-cookie']).toBeUndefined();
  expect(await portal.anyone.data('/roadmap')).toMatchObject([{ vote_count: 2 }]);
});

test('a feedback thread is shown only to the browser that sent it', async () => {
  const portal = await openPortal(copper);
  const sender = portal.visitor();
  const { id } = await sender.send('/feedback', { title: 'My order is late' });

  await sender.page(`/feedback/${id}`).expect(200, /My order is late/);
  await portal.visitor().page(`/feedback/${id}`).expect(404);
  await portal.anyone.page(`/feedback/${id}`).expect(404, /only in the browser that sent it/);
});

test('a form that is filled to its limit is taken, and a fault is a page that names it', async () => {
  const portal = await openPortal(copper);
  await submit(portal, '/feedback', {
    title: 'Long',
    description: `${'a\r\n'.repeat(4_999)}ab`,
    website: '',
  }).expect(303);
  expect((await portal.list('/feedback'))[0].description).toHaveLength(10_000);
  await submit(portal, '/feedback', 'title=%E0%A4%A').expect(303);
  await submit(portal, '/feedback', { title: '' })
    .expect(400, /title must not be empty/)
    .expect('content-type', /html/);
  await portal.anyone.page('/items/nothing').expect(404).expect('content-type', /html/);
});

test('a long column is cut into pages', async () => {
  const portal = await openPortal(copper);
  const rows = Array.from({ length: 45 }, (_, index) => `Item ${index},proposed,2026-01-01`);
  await portal.upload({ 'plan.csv': ['title,status,date', ...rows].join('\n') }).expect(200);
  const first = (await portal.anyone.page()).text;
  const more = /href="[^"?]*(\?[^"]*)">More/.exec(first)[1].replaceAll('&amp;', '&');
  expect(
    [first, (await portal.anyone.page(more)).text].map((text) => text.match(/<article/g).length),
  ).toEqual([40, 5]);
});

describe.each(['rss', 'atom'])('%s feeds', (format) => {
  const idsIn = ({ text }) =>
    [...text.matchAll(/<(?:item|entry)>.*?urn:uuid:([\w-]+)/gs)].map(([, id]) => id);

  test('have filters, and ids that outlast a new title and a new slug', async () => {
    const portal = await openPortal(copper);
    const item = await portal.addItem({ tags: ['shop'] });
    const entry = await portal.publish({ type: 'fix' });
    await Promise.all([portal.addItem({ title: 'Other' }), portal.publish()]);
    const read = async (who, name, query) =>
      idsIn(
        await who.page(`/${name}.${format}?${query}`).expect('content-type', new RegExp(`${format}\\+xml`)),
      );
    const [added, ...others] = await read(portal.anyone, 'changes', 'tag=shop');
    expect([others, await read(portal.anyone, 'changelog', 'type=fix')]).toEqual([[], [entry.id]]);

    await portal.editItem(item, { title: 'Renamed' });
    const moved = await openPortal(copper, { slug: `${portal.publicSlug}-2` }, portal);
    expect(await read(moved.anyone, 'changes', 'tag=shop')).toEqual([expect.any(String), added]);
    expect(await read(moved.anyone, 'changes', 'limit=1')).toHaveLength(1);
  });

  test('hold nothing that XML forbids, and no markup from a title', async () => {
    const portal = await openPortal(copper, { name: MARKUP });
    await Promise.all([
      portal.addItem({ title: MARKUP, description: MARKUP }),
      portal.publish({ title: MARKUP, summary: MARKUP, content: MARKUP }),
    ]);
    for (const name of ['changes', 'changelog']) {
      const { text } = await portal.anyone.page(`/${name}.${format}`).expect(200, /onerror/);
      expect([UNSAFE_TAG.test(text), text.includes('\u000b')]).toEqual([false, false]);
    }
  });
});

test('the widget is under 15 KB gzipped, and other origins may load it', async () => {
  const { text, headers } = await copper.api
    .get('/api/widget/widget.js')
    .buffer()
    .expect(200, /attachShadow/);
  expect(gzipSync(text).length).toBeLessThan(15_000);
  expect(headers['cross-origin-resource-policy']).toBe('cross-origin');
});
