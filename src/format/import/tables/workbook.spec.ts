import { unzipSync } from 'fflate';
import { workbook, zip } from '../../../../test/support/files.js';
import { readFiles } from '../../../../test/support/reading.js';

const book = await workbook({
  Notes: [['Read this first']],
  'R&D': [
    ['Plans for 2026'],
    [],
    ['Title', 'Status', 'Date', 'Phase', 'Private'],
    [2027, 'paused', new Date('2026-04-03T18:00:00Z'), 1.5, true],
    ["'=Lamp", 'paused', null, null, false],
  ],
  Old: [
    ['Title', 'Status'],
    ['Candle', 'completed'],
  ],
});

/** The workbook with one of its XML files edited. */
function edited(path, edit) {
  const parts = unzipSync(new Uint8Array(book));
  return zip({ ...parts, [path]: edit(Buffer.from(parts[path]).toString()) });
}
const withRow = (xml) =>
  edited('xl/worksheets/sheet2.xml', (sheet) => sheet.replace('</sheetData>', `${xml}</sheetData>`));
const read = (bytes, options?) => readFiles({ 'plan.xlsx': bytes }, options);

test('the first sheet that has a header is read, with real dates, numbers and booleans', async () => {
  expect(await read(book)).toMatchObject({
    entries: [{ path: 'plan.xlsx:4' }, { path: 'plan.xlsx:5' }],
    items: [
      { title: '2027', date: '2026-04-03', phase: 1.5, private: true },
      { title: "'=Lamp", date: null, private: false },
    ],
    codes: [],
    notices: expect.arrayContaining([expect.objectContaining({ code: 'sheet_chosen', found: 'R&D' })]),
  });
});

test('a sheet can be named, and a wrong name lists the right ones', async () => {
  expect((await read(book, { sheet: 'old' })).items).toMatchObject([{ title: 'Candle' }]);
  expect((await read(book, { sheet: 'New' })).serious[0].message).toContain('Notes, R&D, Old');
});

test('a hidden sheet is read only if it is named', async () => {
  const hidden = edited('xl/workbook.xml', (xml) => xml.replace('name="R&amp;D"', '$& state="hidden"'));
  expect((await read(hidden)).items).toMatchObject([{ title: 'Candle' }]);
  expect((await read(hidden, { sheet: 'R&D' })).items).toHaveLength(2);
});

test('empty cells that only have a format do not count against a limit', async () => {
  expect((await read(withRow('<row r="60000"><c r="XFD60000" s="0"/></row>'))).items).toHaveLength(2);
});

test('a workbook past a limit is refused before it is read', async () => {
  await expect(read(withRow('<row r="900000"><c r="A900000"><v>1</v></c></row>'))).rejects.toThrow(
    'row 20,000',
  );
  expect((await read(withRow('<row r="9"><c r="XFD9"><v>1</v></c></row>'))).serious[0].message).toContain(
    '2,000 columns',
  );

  const bomb = Buffer.from(book);
  bomb.writeUInt32LE(2 ** 30, bomb.lastIndexOf('xl/worksheets/sheet2.xml') - 22);
  await expect(read(bomb)).rejects.toThrow('64 MiB');
});

test.each([
  ['text', 'title\nLamp'],
  ['another zip', zip({ 'a.md': 'x' })],
  ['broken XML', withRow('<row r="2"><c')],
])('%s is reported as no workbook', async (_, bytes) => {
  expect((await read(bytes)).serious).toMatchObject([
    { code: 'file_unreadable', message: expect.stringContaining('.xlsx workbook') },
  ]);
});
