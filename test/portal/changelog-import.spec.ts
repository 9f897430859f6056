import { useCopper } from '../support/copper.js';
import { openPortal, titlesOf } from '../support/portal.js';

const copper = useCopper();

const CHANGELOG = `# Changelog

## [Unreleased]

### Added

- Secret lamps

## [1.2.0] - 2026-03-10

### Added

- Shades, see [the guide]

## 1.1.1 - 2026-02-02 [YANKED]

### Fixed

- Bulbs

## [v1.1.0](https://code.example/compare) (2026-02-01)

### Security

- Plugs

[unreleased]: https://code.example/head
[1.2.0]: https://code.example/1.2.0
[the guide]: https://shop.example/guide
`;

const upload = (site, text, query = '') =>
  site.post(`/changelog-imports?${query}`).attach('files', Buffer.from(text), 'CHANGELOG.md');
const imported = async (site, text, query?) => (await upload(site, text, query).expect(200)).body;

test('each release becomes an entry, and only those with a date are published', async () => {
  const portal = await openPortal(copper);
  const dry = await imported(portal, CHANGELOG, 'dryRun');
  expect(await portal.list('/changelog-entries')).toEqual([]);
  expect(await imported(portal, CHANGELOG)).toEqual({ ...dry, dryRun: false });

  expect(dry).toMatchObject({
    created: 4,
    becomingPublic: 2,
    warnings: [{ code: 'release_withheld', path: 'CHANGELOG.md:15' }],
  });
  expect(await portal.anyone.data('/changelog')).toMatchObject([
    {
      version: '1.2.0',
      type: 'feature',
      published_at: '2026-03-10T00:00:00.000Z',
      content: expect.stringContaining('href="https://shop.example/guide"'),
    },
    { version: '1.1.0', type: 'security' },
  ]);
  expect(titlesOf(await portal.list('/changelog-entries?status=draft'))).toEqual([
    'Unreleased',
    'Version 1.1.1',
  ]);
  expect(await imported(portal, CHANGELOG)).toMatchObject({ created: 0, updated: 0, unchanged: 4 });
});

test('another import updates its own entries, and none that was written or edited by hand', async () => {
  const portal = await openPortal(copper);
  await portal.publish({ title: 'By hand', release: 'v1.1.0' });
  await imported(portal, CHANGELOG);
  const edited = (await portal.list('/changelog-entries')).find(({ release }) => release === '1.2.0');
  await portal.ok('patch', `/changelog-entries/${edited.id}`, { status: 'draft' });

  const report = await imported(portal, CHANGELOG.replaceAll(/^- /gm, '- New '));
  expect(report).toMatchObject({ created: 0, updated: 2, unchanged: 2, becomingPublic: 0 });
  expect(titlesOf(await portal.anyone.data('/changelog'))).toEqual(['By hand']);
});

test('a release that is too long or comes twice costs only itself, and another file is refused', async () => {
  const site = await copper.site();
  const text = `## 2.0.0 - 2026-03-10\n\n${'a'.repeat(20_001)}\n\n## 1.0.0 - 2026-01-10\n\nA\n\n## 1.0.0 - 2026-01-09\n\nB`;
  expect(await imported(site, text)).toMatchObject({ created: 1, skipped: 2 });
  expect(await imported(site, '# Notes')).toMatchObject({
    skipped: 1,
    warnings: [{ code: 'file_unreadable' }],
  });
  await upload(site, 'a'.repeat(2 ** 21 + 1)).expect(413);
});

test('a deleted entry stays deleted, until the import is told to overwrite', async () => {
  const site = await copper.site();
  await imported(site, CHANGELOG);
  const pathOf = async (name) =>
    `/changelog-entries/${(await site.list('/changelog-entries')).find(({ release }) => release === name).id}`;
  for (const name of ['Unreleased', '1.1.0']) await site.delete(await pathOf(name)).expect(204);
  await site.ok('patch', await pathOf('1.2.0'), { content: 'Ours' });

  expect(await imported(site, CHANGELOG)).toMatchObject({ created: 0, updated: 0, kept: 3 });
  const next = CHANGELOG.replace('Secret lamps', 'Other lamps').replace('Bulbs', 'Fuses');
  expect((await imported(site, next)).entries).toMatchObject([
    { release: 'Unreleased', outcome: 'created' },
    { release: '1.2.0', outcome: 'unchanged', kept: ['content'] },
    { release: '1.1.1', outcome: 'updated', changes: ['content'], overwritten: [] },
    { release: '1.1.0', outcome: 'unchanged', kept: ['removed'] },
  ]);
  expect(await site.list('/changelog-entries')).toHaveLength(3);

  expect(await imported(site, next, 'overwrite')).toMatchObject({ created: 1, updated: 1, overwritten: 2 });
  expect((await site.ok('get', await pathOf('1.2.0'))).content).toContain('Shades');
});
