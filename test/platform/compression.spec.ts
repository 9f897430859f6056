import { randomBytes } from 'node:crypto';
import { deflateSync, gzipSync } from 'node:zlib';
import { useCopper } from '../support/copper.js';
import { addForm } from '../support/forms.js';
import { openPortal } from '../support/portal.js';

const copper = useCopper();

test.each([
  ['gzip, deflate, br', 'br'],
  ['gzip', 'gzip'],
  ['br;q=0, gzip;q=0.5', 'gzip'],
  ['identity', undefined],
])('Accept-Encoding: %s gets %s, from the API and from the public cache', async (accepted, encoding) => {
  const portal = await openPortal(copper);
  const { id } = await portal.addItem({ description: 'A long text. '.repeat(200) });
  for (const sent of [portal.get(`/roadmap-items/${id}`), portal.anyone.page(`/items/${id}`)]) {
    const { headers, text } = await sent.set('accept-encoding', accepted).expect(200);
    expect(headers['content-encoding']).toBe(encoding);
    expect(text).toContain('A long text. A long text.');
    if (encoding) expect(headers.vary).toMatch(/accept-encoding/i);
  }
});

test('a cached body is compressed once, also when it is rendered again unchanged', async () => {
  const { CachedResponse } = await importBuilt('portal/core/cached-response');
  const rendered = { mediaType: 'text/plain', text: 'text '.repeat(1_000) };
  const reply = { request: { headers: { 'accept-encoding': 'gzip' } }, getHeader: () => undefined };
  for (const setter of ['headers', 'header', 'status']) reply[setter] = () => reply;
  const first = await CachedResponse.of(rendered, 'shared');
  const body = await first.applyTo(reply);

  expect(body.length).toBeLessThan(100);
  expect(await first.applyTo(reply)).toBe(body);
  expect(await (await CachedResponse.of(rendered, 'shared', first)).applyTo(reply)).toBe(body);
});

test('short bodies and zips are sent as they are', async () => {
  const site = await copper.site();
  await site.addItem({ description: Array.from({ length: 2_000 }, (_, number) => number).join() });
  for (const sent of [copper.api.get('/healthz'), site.get('/roadmap-export?format=markdown')])
    expect((await sent.expect(200)).headers['content-encoding']).toBeUndefined();
});

test.each([
  ['a gzip file', gzipSync(randomBytes(4_000))],
  ['a deflate file', deflateSync(randomBytes(4_000))],
  ['a text that begins like one', Buffer.from('80 tables\n'.repeat(400))],
])('%s that was uploaded is downloaded unchanged', async (_, content) => {
  const site = await copper.site();
  const form = await addForm(copper, site);
  await form.post().field('message', 'See attached').attach('file', content, 'attached').expect(200);
  const [{ files }] = await form.list();
  for (const accepted of ['gzip', 'br']) {
    const { body } = await site.get(`/uploads/${files[0].id}`).set('accept-encoding', accepted).expect(200);
    expect(body.equals(content)).toBe(true);
  }
});
