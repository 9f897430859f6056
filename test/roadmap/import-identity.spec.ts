// Which stored item an imported file or row is.
import { useCopper } from '../support/copper.js';
import { page, zip } from '../support/files.js';

const copper = useCopper();
const imported = async (site, files, query?) => (await site.upload(files, query).expect(200)).body;
const titlesOf = async (site) => (await site.items()).map(({ title }) => title).sort();
const table = (header, ...rows) => [header, ...rows].join('\n');
const jira = (...rows) => ({ 'Jira.csv': table('Issue key,Summary', ...rows) });
const numbered = (name, ...rows) => ({ [name]: table('ID,Title', ...rows) });
const inZip = (files) => ({ 'site.zip': zip(files) });

test.each([
  ['titles with one slug', [{ 'a.csv': 'title\nC\nC++' }, { 'b.csv': 'title\nC#' }], ['C', 'C#', 'C++']],
  [
    'titles that differ only after the end of a slug',
    [{ 'a.csv': `title\n${'a'.repeat(90)}1` }, { 'a.csv': `title\n${'a'.repeat(90)}2` }],
    [`${'a'.repeat(90)}1`, `${'a'.repeat(90)}2`],
  ],
  [
    'a title in another letter case',
    [{ 'a.csv': 'title\nDark Mode' }, { 'b.csv': 'title\nDark  mode' }],
    ['Dark  mode'],
  ],
  [
    'a file whose name is the slug of a title that is alike',
    [{ 'a.csv': 'title\nC++' }, { 'c.md': page('C#') }],
    ['C#', 'C++'],
  ],
  ['a key whose title has changed', [jira('A-1,Lamp'), jira('A-1,Big lamp')], ['Big lamp']],
  [
    'keys that swap their titles',
    [jira('A-1,Lamp', 'A-2,Shade'), jira('A-1,Shade', 'A-2,Lamp')],
    ['Lamp', 'Shade'],
  ],
  ['another key with the same title', [jira('A-1,Docs'), jira('A-2,Docs')], ['Docs', 'Docs']],
  [
    'a row that gains a key',
    [{ 'a.csv': 'title\nLamp' }, jira('A-1,Lamp'), jira('A-1,Big lamp')],
    ['Big lamp'],
  ],
  [
    'a number in the same file',
    [numbered('plan.csv', '1,Lamp'), numbered('plan (1).csv', '1,Big lamp')],
    ['Big lamp'],
  ],
  [
    'numbers in a renamed file',
    [numbered('a.csv', '1,Lamp', '2,Shade'), numbered('b.csv', '1,Lamp', '2,Big shade')],
    ['Big shade', 'Lamp'],
  ],
  [
    'the numbers of another file',
    [numbered('web.csv', '1,Lamp'), numbered('app.csv', '1,Shade')],
    ['Lamp', 'Shade'],
  ],
  [
    'the numbers of another project in a file of the same name',
    [numbered('a.csv', '1,A', '2,B'), numbered('a.csv', '1,C', '2,D'), numbered('a.csv', '1,C', '2,E')],
    ['A', 'B', 'C', 'E'],
  ],
  [
    'a file whose title has changed',
    [{ 'a.md': page('Lamp') }, inZip({ 'docs/a.md': page('Big lamp') })],
    ['Big lamp'],
  ],
  [
    'a file that has moved',
    [inZip({ 'open/a.md': page('Lamp') }), inZip({ 'done/a.md': page('Lamp') })],
    ['Lamp'],
  ],
  [
    'files of one name in two folders',
    [
      inZip({ 'web/a.md': page('Lamp') }),
      inZip({ 'app/a.md': page('Shade') }),
      inZip({ 'docs/app/a.md': page('Big shade'), 'docs/web/a.md': page('Lamp') }),
    ],
    ['Big shade', 'Lamp'],
  ],
  [
    'two files named index.md',
    [{ 'index.md': page('Lamp') }, { 'index.md': page('Shade') }],
    ['Lamp', 'Shade'],
  ],
])('%s', async (_, uploads, titles) => {
  const site = await copper.site();
  for (const files of uploads) expect(await imported(site, files)).toMatchObject({ skipped: 0 });
  expect(await titlesOf(site)).toEqual(titles);
  expect(await imported(site, uploads.at(-1))).toMatchObject({ created: 0, updated: 0, skipped: 0 });
});

test('a row still finds its item after that was renamed by hand', async () => {
  const site = await copper.site();
  await imported(site, { 'a.csv': 'title\nLamp' });
  const [{ id }] = await site.items();
  await site.ok('patch', `/roadmap-items/${id}`, { title: 'Big lamp', slug: 'big' });
  await imported(site, { 'a.csv': 'title,phase\nLamp,2' });
  expect(await site.items()).toMatchObject([{ id, slug: 'big', phase: 2 }]);
});

test('a row that could be either of two items is skipped, and nothing is pruned', async () => {
  const site = await copper.site();
  await imported(site, jira('A-1,Docs', 'A-2,Docs'));
  const report = await imported(site, { 'a.csv': 'title,status\nDocs,paused\nLamp,paused' }, 'prune');
  expect(report).toMatchObject({ created: 1, updated: 0, skipped: 1, removed: 0 });
  expect(report.warnings[0]).toMatchObject({ code: 'title_ambiguous', path: 'a.csv:2' });
});

test('a file that cannot be read keeps its item from being pruned, whatever slug that has', async () => {
  const site = await copper.site();
  await imported(site, inZip({ 'web/a.md': page('Lamp'), 'app/a.md': page('Shade') }));
  expect(await imported(site, inZip({ 'web/a.md': page('Lamp'), 'app/a.md': '' }), 'prune')).toMatchObject({
    unchanged: 1,
    skipped: 1,
    removed: 0,
  });
});
