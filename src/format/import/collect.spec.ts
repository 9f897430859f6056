import { zip } from '../../../test/support/files.js';
import { readFiles } from '../../../test/support/reading.js';
import { anItem, withItems } from '../../../test/support/replies.js';

const page = '---\ntitle: Lamp\nstatus: paused\n---\n';

test("a zip is read without its folders and macOS's system files", async () => {
  const archive = zip({
    'roadmaps/': '',
    'roadmaps/lämp.md': page,
    '__MACOSX/roadmaps/._lämp.md': '\0\x05',
    'roadmaps/.DS_Store': '\0',
    '../up.md': page,
  });
  expect(await readFiles({ 'all.zip': archive })).toMatchObject({
    entries: [{ path: 'all.zip/roadmaps/lämp.md', slug: 'lämp' }, { slug: 'up' }],
    codes: [],
  });
});

test('each bad file is reported, and stops no other', async () => {
  const flipped = Buffer.from(
    zip({ 'bit.md': page }, 0).toString('latin1').replace('Lamp', 'Lump'),
    'latin1',
  );
  const { items, serious } = await readFiles({
    'logo.png': 'x',
    'plan.xlsx': 'x',
    'cut.zip': zip({ 'a.md': page }).subarray(0, 40),
    'flipped.zip': flipped,
    'outer.zip': zip({ 'inner.zip': 'x' }),
    'empty.zip': zip({ '.DS_Store': 'x' }),
    'other.json': '{"name":"x"}',
    'reply.json': JSON.stringify(withItems(anItem(), 7)),
    'lamp.md': page,
    'old/lamp.md': page,
  });
  expect(items.map(({ slug }) => slug)).toEqual(['gift-cards', 'lamp']);
  expect(serious.map(({ path }) => path)).toEqual([
    ...[
      'logo.png',
      'plan.xlsx',
      'cut.zip',
      'flipped.zip/bit.md',
      'outer.zip/inner.zip',
      'empty.zip',
      'other.json',
    ],
    ...['reply.json: modules.roadmaps.items[1]', 'old/lamp.md: slug'],
  ]);
});

test('an upload past a limit is refused whole', async () => {
  const half = 'a'.repeat(5 * 2 ** 20 + 1);
  await expect(readFiles({ 'bomb.zip': zip({ 'a.md': half, 'b.md': half }) })).rejects.toThrow('10 MiB');
  await expect(readFiles({ 'plan.csv': `title\n${'a\n'.repeat(5001)}` })).rejects.toThrow('5,000');
});

test('a zip that understates a size is not inflated past it', async () => {
  const archive = zip({ 'a.md': 'a'.repeat(2 ** 20) });
  archive.writeUInt32LE(10, archive.indexOf('PK\x01\x02', 0, 'latin1') + 24);
  expect(await readFiles({ 'lie.zip': archive })).toMatchObject({ items: [], codes: ['file_unreadable'] });
});

test('one zip inside a zip is opened, and no deeper one', async () => {
  const { items, serious } = await readFiles({
    'a.zip': zip({ 'b.zip': zip({ 'lamp.md': page, 'c.zip': zip({ 'shade.md': page }) }) }),
  });
  expect(items).toMatchObject([{ slug: 'lamp' }]);
  expect(serious).toMatchObject([
    { path: 'a.zip/b.zip/c.zip', message: expect.stringContaining('two zips') },
  ]);
});

test('names that are not UTF-8 follow the encoding, even where a byte looks like a backslash', async () => {
  const archive = zip({ 'ABCD.md': page }, 0).toString('latin1').replaceAll('ABCD', '\x95\x5c\x8e\xa6');
  const { items } = await readFiles({ 'a.zip': Buffer.from(archive, 'latin1') }, { encoding: 'shift_jis' });
  expect(items).toMatchObject([{ slug: '表示' }]);
});

test("a folder's images and settings are no errors", async () => {
  const files = {
    'docs/lamp.md': page,
    'docs/lamp.png': 'x',
    'docs/_category_.json': '{}',
    'docs/_index.md': '',
  };
  expect(await readFiles({ 'site.zip': zip(files) })).toMatchObject({
    entries: [{ slug: 'lamp' }],
    codes: [],
  });
});
