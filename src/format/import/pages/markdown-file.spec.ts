import { page, zip } from '../../../../test/support/files.js';
import { readFiles } from '../../../../test/support/reading.js';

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
  [
    "an issue's number in the title",
    file.replace('lamp', 'lamp #12 again'),
    { title: 'Crème lamp #12 again' },
    [],
  ],
  ['a comment after the title', file.replace('lamp', 'lamp # rename'), {}, ['title_cut']],
  ["Obsidian's tags", file.replace('[shop, new]', '#shop #new'), {}, []],
  ["a list of Obsidian's tags", file.replace(' [shop, new]', '\n  - #shop\n  - new # comment'), {}, []],
  ["Astro's date", file.replace('date: 2026-04-13', "pubDate: 'Apr 13 2026'"), {}, []],
  [
    'TOML',
    file.replace(
      /^---[^]*?---/,
      '+++\ntitle = "Crème lamp"\ndate = 2026-04-13T23:30:00-08:00\ntags = ["shop", "new"]\n[params]\nstatus = "paused"\n+++',
    ),
    {},
    [],
  ],
  [
    'invalid TOML',
    file.replace(
      /^---[^]*?---/,
      '+++\ntitle = Crème lamp\nstatus = "paused"\ndate = 2026-04-13\ntags = ["shop", "new"]\n+++',
    ),
    {},
    INVALID,
  ],
  [
    'JSON',
    file.replace(
      /^---[^]*?---/,
      '{\n"title": "Crème lamp", "note": "}", "status": "paused", "date": "2026-04-13", "tags": ["shop", "new"]\n}',
    ),
    {},
    [],
  ],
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

test.each([
  ['a.md', page('A', 'draft: true\n'), true],
  ['a.md', page('A', 'Draft: "Yes"\n'), true],
  ['a.md', page('A', 'draft: false\n'), false],
  ['a.md', page('A', 'published: false\n'), true],
  ['a.md', page('A', 'published: 2026-03-10\n'), false],
  ['a.md', page('A', 'publish: no\n'), true],
  ['a.md', page('A', 'unlisted: true\n'), true],
  ['a.md', page('A', 'visibility: internal\n'), true],
  ['a.md', page('A', 'build:\n  render: never\n'), true],
  ['a.md', page('A', 'draft: false\ndraft: true\n'), true],
  ['a.md', page('A', 'owner: @team\n   draft: true\n'), true],
  ['a.md', '---\ntitle: A\n\ndraft: true\n\nText', true],
  ['a.md', '+++\ntitle = "A"\n[params]\nprivate = true\n+++\n', true],
  ['a.md', '+++\ntitle = A\ndraft = true\n+++\n', true],
  ['a.md', '{ "title": "A", "draft": true }', true],
  ['a.md', page('A', '', 'draft: true'), false],
  ['site/_drafts/a.md', page('A'), true],
  ['site/_posts/2026-03-10-a.md', page('A'), false],
  ['site/_roadmap/a.md', page('A'), false],
  ['src/content/_next/a.md', page('A'), true],
  ['docs/_partial.mdx', page('A'), true],
])('%s with %j is private: %s', async (name, text, isPrivate) => {
  expect((await readFiles({ [name]: text })).items).toMatchObject([{ title: 'A', private: isPrivate }]);
});

test('JSON frontmatter that cannot be read is not imported, because it may be a draft', async () => {
  expect(await readFiles({ 'a.md': '{ "title": "A", "draft": true, }\nText' })).toMatchObject({
    items: [],
    codes: ['file_unreadable'],
  });
});

test("a Hugo site's bundles take their folders' names, and a section's cascade makes its pages private", async () => {
  const { items, tools } = await readFiles({
    'site.zip': zip({
      'content/lamp/index.md': page('Lamp'),
      'content/lamp/index.de.md': page('Lampe'),
      'content/shade/README.md': page('Shade'),
      'content/next/bulb/index.md': page('Bulb'),
      'content/next/_index.md': '---\ncascade:\n  draft: true\n---\n',
      'content/_index.md': page('All'),
    }),
  });
  expect(tools).toEqual(['Hugo']);
  expect(items.map((item) => [item.slug, item.private])).toEqual([
    ['lamp', false],
    ['lamp.de', false],
    ['shade', false],
    ['bulb', true],
  ]);
});

test.each([
  ['Jekyll', { '_posts/a.md': page('A', 'tags: web app\n') }, { tags: ['web', 'app'] }],
  ['Astro', { 'a.md': page('A', 'pubDate: 2026-03-10\n') }, { date: '2026-03-10' }],
  [
    'Docusaurus',
    { 'a.md': page('A', 'sidebar_position: 2\n', "import Tabs from '@theme/Tabs';\n\nText") },
    { description: 'Text' },
  ],
  [
    'Obsidian',
    { 'v/.obsidian/app.json': '{}', 'v/.trash/b.md': page('B'), 'v/My note.md': 'Text' },
    { title: 'My note' },
  ],
])('%s is recognized', async (tool, files, item) => {
  expect(await readFiles(files)).toMatchObject({ tools: [tool], items: [item] });
});

test("MDX's code is left out, but not that in code blocks", async () => {
  const body = [
    "import {\n  A,\n\n  B } from './a';",
    'export const owner = "team";',
    '<Tabs items={["a"]}>\n    <Tab label="a > b">\n        Shown `<Tab>`\n    </Tab>\n</Tabs>',
    "```js\nimport C from 'c';\n```",
  ].join('\n\n');
  const { items } = await readFiles({ 'a.mdx': page('A', '', body) });
  expect(items[0].description.split(/\n+/)).toEqual(['Shown `<Tab>`', '```js', "import C from 'c';", '```']);
});

test("the other files of a draft's bundle are private with it", async () => {
  const files = {
    'lamp/notes.md': page('Notes'),
    'lamp/index.md': page('Lamp', 'draft: true\n'),
    'shade.md': page('Shade'),
  };
  expect((await readFiles(files)).items.map((item) => item.private)).toEqual([true, true, false]);
});

test('a key that is not used is listed once', async () => {
  const { notices } = await readFiles({ 'a.md': page('A', 'Owner: x\n'), 'b.md': page('B', 'owner: y\n') });
  expect(notices.filter(({ code }) => code === 'column_ignored')).toMatchObject([
    { found: 'Owner', count: 2 },
  ]);
});
