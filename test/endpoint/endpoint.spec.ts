import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { blogModule } from '../../examples/copper-endpoint.js';
import { clientFor, codesOf } from '../support/client.js';
import { useCopper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { page } from '../support/files.js';
import { runCli, scratchFolder } from '../support/processes.js';

const { createCopperHandler } = await importBuilt('endpoint/index');

const copper = useCopper();
const token = 'example-token';

/** Serves a folder over HTTP, as a framework with fetch-style handlers would. */
async function serveFolder(files, options = {}) {
  const folder = scratchFolder();
  const write = (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const warnings = [];
  const handler = createCopperHandler({
    folder,
    token,
    onWarning: (warning) => warnings.push(warning),
    ...options,
  });
  async function reply({ url, method, headers }, response) {
    const answered = await handler(new Request(`http://shop.example${url}`, { method, headers }));
    response.writeHead(answered.status, Object.fromEntries(answered.headers)).end(await answered.text());
  }
  return { folder, write, warnings, reply, ...(await startEndpoint(reply)) };
}

const check = async ({ url }) =>
  JSON.parse((await runCli(['check', url, '--json', '--strict'], { COPPER_TOKEN: token })).stdout);

const FILES = {
  '2026-09-14-gift-cards.md':
    '---\ntitle: Gift cards\nstatus: in-progress\ndate: 2026-09-14\npriority: High\ntags: checkout, gifts\n---\n\n- [x] Codes\n- [ ] Refunds\n',
  'windows.md': '\ufeff---\r\ntitle: "Café: #1"\r\nstatus: Done\r\ndate: 2026-01-02\r\n---\r\nText\r\n',
  'hugo.md': '+++\ntitle = "Secret"\nstatus = "planned"\ndate = 2026-02-03\ndraft = true\n+++\nText',
  'later.mdx': '---\ntitle: Later\nstatus: proposed\ndate: 2027-01-05\n---\n',
  'notes.txt': 'Not a page',
  'archive/old.md': page('Old'),
};

test.each([
  ['a mixed folder', FILES, 4],
  ['an empty folder', {}, 0],
])('copper check has no warning about %s', async (_, files, imported) => {
  expect(await check(await serveFolder(files))).toMatchObject({
    status: 'succeeded',
    warnings: [],
    modules: { roadmaps: { imported } },
  });
});

test.each(['lantern-shop', 'tide-tables'])('nor about the example site %s', async (name) => {
  const served = await serveFolder(
    {},
    { folder: `examples/sites/${name}/roadmaps`, blog: () => blogModule(`examples/sites/${name}/blog`) },
  );
  expect(await check(served)).toMatchObject({ status: 'succeeded', warnings: [] });
});

test('a sync gets the same items as an import of the files', async () => {
  const synced = await copper.site((await serveFolder(FILES)).reply, { authMode: 'bearer', token });
  await synced.sync();
  const imported = await copper.site();
  await imported.upload(Object.fromEntries(Object.entries(FILES).slice(0, 4))).expect(200);
  const contentOf = async (site) =>
    (await site.items()).map(
      ({ slug, title, status, sourceStatus, date, priority, tags, summary, tasks, ...item }) => ({
        slug,
        title,
        status,
        sourceStatus,
        date,
        priority,
        tags,
        summary,
        tasks,
        private: item.private,
      }),
    );

  expect(await contentOf(synced)).toEqual(await contentOf(imported));
  expect(await synced.items()).toMatchObject([
    { title: 'Café: #1', status: 'completed' },
    { priority: 'high', tags: ['checkout', 'gifts'] },
    { date: '2027-01-05' },
    { private: true },
  ]);
});

test('it answers 304 until a file changes', async () => {
  const { origin, write } = await serveFolder(FILES);
  const get = (etag = '') => clientFor(origin, token).get('/api/copper').set('if-none-match', etag);
  const { etag } = (await get().expect(200)).headers;
  await get(etag).expect(304);
  write('new.md', page('New'));
  await get(etag).expect(200);
});

test('a file that cannot be read keeps its item, and so does a folder that is gone', async () => {
  const served = await serveFolder({ 'a.md': page('A'), 'b.md': page('B') });
  const site = await copper.site(served.reply, { authMode: 'bearer', token });
  await site.sync();

  served.write('a.md', '{ "title": broken }');
  expect(await site.sync()).toMatchObject({ status: 'partial' });
  await site.sync();
  expect(served.warnings).toMatchObject([{ severity: 'error', path: 'a.md' }]);
  served.write('b.md', '{ "slug": "other", broken }');
  expect(await site.sync()).toMatchObject({ status: 'failed' });
  rmSync(served.folder, { recursive: true });
  expect(await site.sync()).toMatchObject({ status: 'failed' });
  expect(await site.items()).toMatchObject([{ title: 'A', version: 1 }, { title: 'B' }]);
});

test("it reads folders below on request, and the site's own statuses", async () => {
  const files = { 'next/a.md': '---\ntitle: A\nstatus: Cooking\n---\n' };
  const unmapped = await serveFolder(files, { recursive: true });
  await check(unmapped);
  expect(codesOf(unmapped.warnings)).toEqual(['status_unknown']);
  const site = await copper.site(
    (await serveFolder(files, { recursive: true, statusMap: { Cooking: 'in-progress' } })).reply,
    { authMode: 'header', token },
  );
  await site.sync();
  expect(await site.items()).toMatchObject([{ slug: 'a', status: 'in-progress', sourceStatus: 'Cooking' }]);
});

test('without the right token it gives nothing, and without any token it serves nobody', async () => {
  const { origin } = await serveFolder(FILES);
  for (const sent of [undefined, 'wrong', `${token}x`])
    await clientFor(origin, sent).get('/api/copper').expect(401);
  await clientFor(origin).get(`/api/copper?api_key=${token}`).expect(200);
  await clientFor(origin, token).post('/api/copper').expect(405);
  for (const missing of [undefined, '', ' '])
    await clientFor((await serveFolder(FILES, { token: missing })).origin)
      .get('/api/copper?api_key=')
      .expect(500);
});
