import { buffer } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { SEED, sentItem } from '../../../test/support/arbitraries.js';
import { read, readFiles } from '../../../test/support/reading.js';
import { anItem, itemsNamed, withItems } from '../../../test/support/replies.js';
import { toCsv } from './csv.js';
import { encodeZipEntries } from './markdown-entries.js';
import { toMarkdownZip } from './markdown-zip.js';
import { toReply } from './reply.js';

const items = fc.array(sentItem, { maxLength: 6 }).map((sent) => read(withItems(anItem(), ...sent)).items);

test.each([
  ['site.zip', (batches) => toMarkdownZip(batches, encodeZipEntries)],
  ['site.csv', toCsv],
  ['site.json', (each) => toReply(each, 'lamps.example', new Date())],
])('exporting to %s and importing loses nothing', async (name, write) => {
  await fc.assert(
    fc.asyncProperty(items, async (exported) => {
      const imported = await readFiles({ [name]: await buffer(write(exported.map((item) => [item]))) });
      expect(imported.items).toEqual(exported);
      expect(imported.codes).toEqual([]);
    }),
    { seed: SEED, numRuns: 250 },
  );
});

test('no cell starts as a formula', async () => {
  const hostile = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', ' =1', '\n=1', "'=1", '＝1'];
  const sent = hostile.map((text) =>
    anItem({ slug: text, title: text, status: text, tags: [text], description: text, phase: -1 }),
  );
  const cells = parse(await buffer(toCsv([read(withItems(...sent)).items])), { bom: true }).flat();
  expect(cells.filter((cell) => /^\t|^\s*[=+\-@＝]/.test(cell))).toEqual([]);
  expect(cells).toContain("'=1+1");
});

test('every slug becomes a file of its own, directly in roadmaps/', async () => {
  const slugs = [
    '../../up',
    '/etc/passwd',
    'C:\\x',
    '..',
    '.hidden',
    'a/b',
    'a-b',
    'A-B',
    'CON',
    'nul.txt',
    '._fork',
    'end.',
    '語'.repeat(300),
  ];
  const names = Object.keys(
    unzipSync(
      await buffer(toMarkdownZip([read(withItems(...itemsNamed(...slugs))).items], encodeZipEntries)),
    ),
  );
  expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(slugs.length);
  expect(names.filter((name) => !/^roadmaps\/(?!con\.|nul\.)[\w語-]{1,60}\.md$/i.test(name))).toEqual([]);
});

test("a large CSV export of version 0.1.0 is still known as Copper's own", async () => {
  const toRow = (cells) => `${cells.map((cell) => `"${cell}"`).join()}\r\n`;
  const header =
    'slug,title,status,sourceStatus,date,priority,phase,tags,tasksTotal,tasksCompleted,description';
  const rows = Array.from({ length: 11 }, (_, row) =>
    toRow([row, 'Lamp', 'paused', ...Array(7).fill(''), 'a'.repeat(2 ** 20)]),
  );
  const { items } = await readFiles({ 'site.csv': `\uFEFF${toRow(header.split(','))}${rows.join('')}` });
  expect(items).toHaveLength(11);
});
