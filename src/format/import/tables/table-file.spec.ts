import { readFiles } from '../../../../test/support/reading.js';

const lamp = {
  slug: 'creme-lamp',
  title: 'Crème lamp',
  status: 'in-progress',
  date: '2026-06-25',
  phase: 1.5,
  tags: ['shop', 'new'],
};
const csv = 'title,status,date,phase,tags\nCrème lamp,in-progress,2026-06-25,1.5,"shop, new"\n';
const readTable = (bytes, options?) => readFiles({ 'plan.csv': bytes }, options);
const withDates = (...dates) =>
  `title,status,date\n${dates.map((date, row) => `Item ${row},paused,${date}`).join('\n')}`;

test.each([
  ['commas', csv],
  [
    'semicolons and a decimal comma',
    'Title;Status;Date;Phase;Tags\r\nCrème lamp;In Progress;25.06.2026;1,5;shop, new\r\n',
  ],
  [
    'tabs in UTF-16',
    Buffer.from(
      '\uFEFFTITLE\tSTATUS\tCreated At\tPHASE\tLabels\r\nCrème lamp\tin-progress\t6/25/2026 0:00\t1.5\tshop, new',
      'utf16le',
    ),
  ],
  [
    "Excel's hint",
    'sep=|\ntitle|status|date|phase|tags\nCrème lamp|in-progress|25-Jun-2026|1.5|["shop","new"]',
  ],
  [
    'a title, empty rows and an empty first column',
    ',Name,,,,\n,"Plans, 2026",,,,\n\n,title,status,date,phase,tags\n,,,,,\n,Crème lamp,in-progress,2026-06-25,1.5,"shop, new"\n,,,,,\n',
  ],
  [
    'space around cells',
    ' title , status , date , phase , tags \n Crème lamp , in-progress , 2026-06-25 , 1.5 , "shop, new" \n',
  ],
  ['full-width digits', csv.replace('1.5', '１．５')],
  ['a repeated header', `${csv}${csv.split('\n')[0]}\n`],
])('%s', async (_, bytes) => {
  expect(await readTable(bytes)).toMatchObject({ items: [lamp], codes: [] });
});

test.each([
  [['03/04/2026', '25/06/2026'], undefined, ['2026-04-03', '2026-06-25'], []],
  [['03/04/2026', '6/25/2026'], undefined, ['2026-03-04', '2026-06-25'], []],
  [['03/04/2026', '2026-06-25'], undefined, [null, '2026-06-25'], ['date_ambiguous']],
  [
    ['03/04/2026', '25/06/2026', '06/25/2026'],
    undefined,
    [null, '2026-06-25', '2026-06-25'],
    ['date_ambiguous'],
  ],
  [['03/04/2026'], 'month-first', ['2026-03-04'], []],
  [['03.04.26', '25.06.26'], undefined, ['2026-04-03', '2026-06-25'], ['date_guessed']],
  [['46198'], undefined, ['2026-06-25'], ['date_guessed']],
  [['2026'], undefined, [null], ['date_invalid']],
])('the dates %j, in the order %s', async (dates, dateOrder, expected, codes) => {
  expect(await readTable(withDates(...dates), { dateOrder })).toMatchObject({
    items: expected.map((date) => ({ date })),
    codes,
  });
});

test('an ambiguous column names the row, the value and the option', async () => {
  expect((await readTable(withDates('', '03/04/2026'))).serious).toMatchObject([
    { path: 'plan.csv:3: date', found: '03/04/2026', fix: expect.stringContaining('dateOrder') },
  ]);
});

test('each bad row is reported by its number, and costs only itself', async () => {
  const { items, serious, notices } = await readTable(
    'title,status,owner\n"Two\nlines",paused,x\nLamps, large,paused,x\n,paused,x\n,paused,y\n5" lamp,paused',
  );
  expect(items).toMatchObject([{ title: 'Two\nlines' }, { title: '5" lamp' }]);
  expect(serious.map(({ code, path }) => `${path} ${code}`)).toEqual([
    'plan.csv:3 row_unreadable',
    'plan.csv:4 item_unreadable',
    'plan.csv:5 item_unreadable',
  ]);
  expect(notices).toContainEqual(expect.objectContaining({ code: 'column_ignored', found: 'owner' }));
});

test.each([
  ['Lamp,paused\n', /header row/],
  [`title,status\n${'"Shade" ade,paused\n'.repeat(101)}`, /stray quote/],
  [`title${',a'.repeat(2000)}\nLamp`, /2,000 columns/],
  [' \n', /empty/],
  ['title,status\n', /no rows/],
  ['PK\x03\x04', /not text/],
])('file %# is refused with its cause', async (bytes, message) => {
  expect(await readTable(bytes)).toMatchObject({
    items: [],
    serious: [{ code: 'file_unreadable', path: 'plan.csv', message: expect.stringMatching(message) }],
  });
});

test('a total below the table is no item, unless it has a status', async () => {
  expect(await readTable(`${csv}Total,,,1.5,\n`)).toMatchObject({ items: [lamp], codes: ['row_ignored'] });
  expect((await readTable(`${csv}Total,paused,,,\n`)).items).toHaveLength(2);
});

test('another code page is read when it is named', async () => {
  const bytes = Buffer.from('title,status\n\xcb\xe0\xec\xef\xe0,paused', 'latin1');
  expect((await readTable(bytes)).codes).toEqual(['encoding_guessed']);
  expect(await readTable(bytes, { encoding: 'windows-1251' })).toMatchObject({
    items: [{ title: 'Лампа' }],
    codes: [],
  });
});

test.each([
  ['to the end of the file', 'Lamp,paused\n"Shade,paused\nBulb,paused\n'],
  ['up to the next quote', 'Lamp,paused\n"Shade,paused\nBulb,"paused"\n'],
  ['in a cell of several lines', 'Lamp,paused\r\nShade,"first\r\nsecond line\r\nBulb,paused\r\n'],
])('a quote that stays open %s costs only its row', async (_, rows) => {
  expect(await readTable(`title,status\n${rows}`)).toMatchObject({
    items: [{ title: 'Lamp' }, { title: 'Bulb', status: 'paused' }],
    serious: [{ code: 'row_unreadable', path: 'plan.csv:3' }],
  });
});

test.each([
  ['Name,Feature\nA customer,Lamp', { title: 'Lamp' }],
  ['Title,Created At (UTC)\nLamp,2026-03-12 23:05:00', { date: '2026-03-12' }],
  ['Title,Date (old),Date\nLamp,2020-01-01,2026-03-12', { date: '2026-03-12' }],
  ['Title,Labels,Tags,Labels\nLamp,a,"b, c",d', { tags: ['b', 'c', 'a', 'd'] }],
  ['Title,Upvotes\nLamp,"1,200"', { importedVotes: 1200 }],
  ['Title,Completed On\nLamp,2026-03-12', { status: 'completed' }],
  ['Title,Done\nLamp,FALSE', { status: 'proposed' }],
  ['Title,Status,Completion date\nLamp,Doing,2027-01-01', { status: 'in-progress' }],
  ['Title,List\nLamp,Doing', { status: 'in-progress' }],
  ['Title,Status,Resolution\nLamp,Closed,Duplicate', { status: 'paused', sourceStatus: 'Duplicate' }],
  ['Title,Status\nLamp,closed', { status: 'completed' }],
  ['Title,Status\nLamp,closed\nShade,resolved', { status: 'completed' }],
  ['Title,Status\nLamp,closed\nShade,complete', { status: 'paused', sourceStatus: 'closed' }],
  ['Title,Status\nLamp,draft', { status: 'proposed', private: false }],
  ['Title,Is Private\nLamp,x', { private: true }],
  ['Title,Private?\nLamp,Nein', { private: false }],
  ['Title,Visibility\nLamp,Internal', { private: true }],
  ['Title,Visibility\nLamp,Public', { private: false }],
  ['Title,Published\nLamp,2026-03-12', { private: false }],
  ['Title,Public\nLamp,\nShade,yes', { private: true }],
  ['Title,Public,Confidential\nLamp,yes,yes', { private: true }],
])('%j', async (text, expected) => {
  expect((await readTable(text)).items[0]).toMatchObject(expected);
});

test('a privacy flag that is not clear makes the item private, with a warning', async () => {
  expect(await readTable('Title,Status,Confidential\nLamp,paused,ask legal')).toMatchObject({
    items: [{ private: true }],
    codes: ['private_unclear'],
  });
});

test("the user's columns and statuses override every guess", async () => {
  const options = {
    columns: { wunsch: 'title', Notes: 'ignore', NDA: 'private' },
    statusMap: { Closed: 'completed' },
  };
  expect(
    await readTable('Title;Wunsch;Notes;NDA;Status\nDr;Lamp;Secret;ja;closed\nMs;Shade;;;complete', options),
  ).toMatchObject({
    items: [{ title: 'Lamp', description: '', private: true, status: 'completed' }, { private: false }],
    columns: { Title: 'ignore', Wunsch: 'title', Notes: 'ignore', NDA: 'private', Status: 'status' },
    codes: [],
  });
});

test('a table with no known title column offers its columns for mapping', async () => {
  expect(await readTable('Titel;Stand\nLampe;offen')).toMatchObject({
    columns: { Titel: 'ignore', Stand: 'ignore' },
    codes: ['file_unreadable'],
  });
});

test('empty rows count against a limit only above the last item', async () => {
  const empty = ',,\r\n'.repeat(30_000);
  expect(await readTable(csv + empty)).toMatchObject({ items: [lamp], codes: [] });
  await expect(readTable(`${csv}${empty}Shade`)).rejects.toThrow('row 20,000');
});

test('tags in quotes lose them', async () => {
  const { items } = await readTable('title,status,tags\nLamp,paused,"""ui"",""a, b"""');
  expect(items[0].tags).toEqual(['ui', 'a, b']);
});
