import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useCopper } from '../support/copper.js';
import { runCli, scratchFolder } from '../support/processes.js';

const copper = useCopper();

test('a folder is pushed, tried dry and pruned', async () => {
  const site = await copper.site();
  const folder = scratchFolder();
  cpSync('examples/sites/lantern-shop/roadmaps', folder, { recursive: true });
  writeFileSync(join(folder, 'logo.png'), 'x');
  const { key } = await site.team.ok('post', '/api-keys', {
    name: 'CI',
    scopes: ['roadmap:write'],
    siteId: site.id,
  });
  const push = (...flags) =>
    runCli(['push', folder, '--site', site.slug, ...flags], {
      COPPER_URL: `${copper.url}/`,
      COPPER_API_KEY: key,
    });

  expect(await push()).toMatchObject({ code: 0, stdout: expect.stringContaining('5 created, 0 updated') });
  rmSync(join(folder, '2026-09-14-gift-cards.md'));
  expect((await push('--prune', '--dry-run')).stdout).toMatch(/removed +2026-09-14-gift-cards[^]*dry run/);
  expect(await site.items()).toHaveLength(5);
  expect(JSON.parse((await push('--prune', '--json')).stdout)).toMatchObject({ unchanged: 4, removed: 1 });

  writeFileSync(join(folder, 'empty.md'), '');
  expect(await push()).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('error file_unreadable at empty.md'),
  });
});

test('a single file is pushed without the others in its folder', async () => {
  const site = await copper.site();
  const file = join(process.cwd(), 'examples/sites/lantern-shop/roadmaps/2026-09-14-gift-cards.md');

  const { code } = await runCli([
    'push',
    file,
    '--site',
    site.slug,
    '--url',
    copper.url,
    '--key',
    site.token,
  ]);

  expect(code).toBe(0);
  expect(await site.items()).toMatchObject([{ slug: '2026-09-14-gift-cards' }]);
});

test('a site with subfolders, a mapping and a changelog are pushed', async () => {
  const site = await copper.site();
  const folder = scratchFolder();
  mkdirSync(join(folder, 'lamp'));
  writeFileSync(join(folder, 'lamp/index.md'), '---\ntitle: Lamp\nstage: Cooking\ndraft: true\n---\n');
  writeFileSync(join(folder, 'shade.md'), '# Shade');
  writeFileSync(join(folder, 'changes.txt'), '## 1.0.0 - 2026-03-10\n\n- Lamps');
  const push = async (...words) =>
    (await runCli(['push', ...words, '--site', site.slug, '--url', copper.url, '--key', site.token])).stdout;

  expect(await push(folder)).toContain('1 created');
  expect(
    await push(folder, '--recursive', '--columns', 'stage=status', '--status-map', 'Cooking=in-progress'),
  ).toMatch(/Cooking → in-progress\nPrivate: 1\nBecoming public: 0[^]*1 created, 0 updated, 1 unchanged/);
  expect(await site.list('/roadmap-items?private=true')).toMatchObject([{ slug: 'lamp' }]);
  expect(await push(join(folder, 'changes.txt'), '--changelog')).toContain('created  1.0.0');
});

test("a tracker's export is published only with --publish", async () => {
  const site = await copper.site();
  const file = join(scratchFolder(), 'export.csv');
  writeFileSync(file, 'Issue key,Summary\nA-1,Lamp\nA-2,Shade');
  const push = async (...flags) =>
    (await runCli(['push', file, '--site', site.slug, '--url', copper.url, '--key', site.token, ...flags]))
      .stdout;

  expect(await push()).toContain(
    'from a tracker: 2 (2 new). Add --publish to publish them.\nBecoming public: 0',
  );
  expect(await push('--publish')).toMatch(/Private: 0\nBecoming public: 2[^]*0 created, 2 updated/);
  expect(await site.items('private=false')).toHaveLength(2);
});

test('what keeps it from running is explained, without the key', async () => {
  const site = await copper.site();
  const push = (path, slug, key) => runCli(['push', path, '--site', slug, '--url', copper.url, '--key', key]);
  const roadmaps = join(process.cwd(), 'examples/sites/tide-tables/roadmaps');

  expect(await push(scratchFolder(), site.slug, site.token)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no Markdown file'),
  });
  expect((await push(roadmaps, 'other', site.token)).stderr).toContain('no such site');
  const { stderr } = await push(roadmaps, site.slug, 'cpr_wrong');
  expect(stderr).toContain('401');
  expect(stderr).not.toContain('cpr_wrong');
});

test("a push keeps the team's edits and says so, and --overwrite replaces them", async () => {
  const site = await copper.site();
  const file = join(scratchFolder(), 'plan.csv');
  writeFileSync(file, 'title,status\nLamp,proposed');
  const push = (...flags) =>
    runCli(['push', file, '--site', site.slug, '--url', copper.url, '--key', site.token, ...flags]);
  await push();
  await site.ok('patch', `/roadmap-items/${(await site.items())[0].id}`, { status: 'completed' });

  expect(await push()).toMatchObject({ code: 0, stdout: expect.stringContaining('(keeps edits: status)') });
  expect(await site.items()).toMatchObject([{ status: 'completed' }]);
  expect((await push('--overwrite')).stdout).toContain('overwrites edits: status');
  expect(await site.items()).toMatchObject([{ status: 'proposed' }]);
});
