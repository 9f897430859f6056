import { readFiles } from '../../../test/support/reading.js';

const file =
  '---\ntitle: Crème lamp\nstatus: paused\ndate: 2026-04-13\ntags: [shop, new]\n---\n\n- [x] Draw\n- [ ] Cast\n';
const lamp = {
  slug: 'lamp',
  title: 'Crème lamp',
  status: 'paused',
  date: '2026-04-13',
  tags: ['shop', 'new'],
  description: '- [x] Draw\n- [ ] Cast',
};
const INVALID = ['frontmatter_invalid'];

test.each([
  ['as it is', file, {}, []],
  ['a BOM and CRLF', `\uFEFF${file.replaceAll('\n', '\r\n')}`, {}, []],
  ['CR alone', file.replaceAll('\n', '\r'), {}, []],
  ['UTF-16', Buffer.from(`\uFEFF${file}`, 'utf16le').swap16(), {}, []],
  [
    'Windows-1252',
    Buffer.from(file.replace('lamp', '\x93lamp\x94'), 'latin1'),
    { title: 'Crème “lamp”' },
    ['encoding_guessed'],
  ],
  ['blank lines first, and space after the dashes', `\n \n${file.replaceAll('---', '--- ')}`, {}, []],
  [
    "other tools' keys",
    file.replace('date', 'Creation-Date').replace('tags', 'labels').replace('status', 'STATUS'),
    {},
    [],
  ],
  ['a version as the title', file.replace('Crème lamp', '1.10'), { title: '1.10' }, []],
  ['a slug of its own', file.replace('title', 'slug: 007\ntitle'), { slug: '007' }, []],
  ['empty values', file.replace('tags: [shop, new]', 'tags:\npriority: ~\nphase: null'), { tags: [] }, []],
  ['a rule in the body', `${file}\n---\n\nEnd`, { description: `${lamp.description}\n\n---\n\nEnd` }, []],
  ['a colon in the title', file.replace('Crème lamp', 'Lamps: part 2'), { title: 'Lamps: part 2' }, INVALID],
  ['a bracket in the title', file.replace('Crème lamp', '[WIP] Lamp'), { title: '[WIP] Lamp' }, INVALID],
  ['quotes in quotes', file.replace('Crème lamp', '"The "big" lamp"'), { title: 'The "big" lamp' }, INVALID],
  ['a quote that is not closed', file.replace('Crème', '"Crème'), {}, INVALID],
  [
    'a title that starts with a star',
    file.replace('Crème lamp', '*New* lamp'),
    { title: '*New* lamp' },
    INVALID,
  ],
  ['no space after a colon', file.replace('status: ', 'status:'), {}, INVALID],
  ['tags that start with a symbol', file.replace('shop,', '@shop,'), { tags: ['@shop', 'new'] }, INVALID],
  ['a list indented with tabs', file.replace(' [shop, new]', '\n\t- shop\n\t- new'), {}, INVALID],
  ['a key repeated alike', file.replace('date', 'status: paused\ndate'), {}, INVALID],
  [
    'a key repeated with another value',
    file.replace('date', 'priority: low\npriority: high\ndate'),
    { priority: null },
    INVALID,
  ],
  ['an alias that holds itself', file.replace('date', 'loop: &a [*a]\ndate'), {}, INVALID],
  ['no closing dashes', file.replace('\n---', ''), {}, INVALID],
])('%s', async (_, bytes, differences, codes) => {
  expect(await readFiles({ 'roadmaps/lamp.md': bytes })).toMatchObject({
    items: [{ ...lamp, ...differences }],
    codes,
  });
});

test('invalid YAML is reported with its file and line', async () => {
  const { serious } = await readFiles({ 'lamp.md': `\n${file.replace('tags', 'assignee: @team\ntags')}` });
  expect(serious).toMatchObject([{ path: 'lamp.md:6', message: expect.stringContaining('line 6') }]);
});

test('a file without frontmatter has its heading and its name', async () => {
  expect(await readFiles({ '2026-04-13-cre\u0300me.MD': '# Lamp\n\nText' })).toMatchObject({
    items: [{ slug: '2026-04-13-crème', title: 'Lamp', date: '2026-04-13', description: '# Lamp\n\nText' }],
    serious: [{ code: 'status_missing', path: '2026-04-13-cre\u0300me.MD: status' }],
  });
});
