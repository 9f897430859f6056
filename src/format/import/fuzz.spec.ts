// Each reader gets damaged copies of a file that it knows. None may throw, and none may drop an entry without an error.
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { awkwardText, SEED } from '../../../test/support/arbitraries.js';
import { workbook, zip } from '../../../test/support/files.js';
import { readFiles } from '../../../test/support/reading.js';
import { Findings } from '../findings/findings.js';
import { readChangelog } from './keep-a-changelog.js';
import { UnreadableFile, UploadTooLarge } from './sources.js';

const ID = '0'.repeat(32);
const PIECES = [
  '"',
  '\n',
  '\n\n',
  '\r',
  ',',
  '\t',
  '|',
  '{',
  '}',
  '[',
  ']',
  '<',
  '>',
  '#',
  ' #',
  '## ',
  '- [ ] ',
  '```',
  '%%',
  '<!--',
  '---',
  '+++',
  ': ',
  ' = ',
  '*',
  '{code}',
  'null',
  '__proto__',
  '\\',
  '1e999',
];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.oneof(fc.constantFrom(...PIECES), awkwardText)), {
  maxLength: 6,
});
const damage = (text, changes) =>
  changes.reduce((damaged, [at, cut, added]) => {
    const start = at % (damaged.length + 1);
    return damaged.slice(0, start) + added + damaged.slice(start + cut);
  }, text);

async function expectReadOrReported(files, options?) {
  const reading = await readFiles(files, options).catch((error) => {
    if (!(error instanceof UploadTooLarge)) throw error;
  });
  if (!reading) return;
  const { entries, items, serious } = reading;
  expect(serious.filter(({ severity }) => severity === 'error').length).toBeGreaterThanOrEqual(
    entries.filter(({ item }) => !item).length,
  );
  expect(new Set(items.map(({ slug }) => slug)).size).toBe(items.length);
  expect(JSON.stringify(items)).not.toMatch(/(?<!\\)\\u(?:0000|d[89a-f])/);
}

const ROADMAP = '# Plans\n\n## Planned\n\n### Lamp [a]\n\n- [x] **Draw**: it\n  - [ ] Cast\n\n[a]: /b\n';

test.each(
  [
    ['a.md', '---\ntitle: Lamp #1\ntags: [a, #b]\ndraft: true\nparams:\n  status: paused\n---\nText %%a%%'],
    ['b/index.md', '+++\ntitle = "Lamp"\ndate = 2026-03-10\ntags = ["a"]\n[params]\ndraft = true\n+++\nText'],
    ['b/_index.md', '{ "title": "Lamp", "cascade": [{ "draft": true }] }\nText'],
    ['a.mdx', "import A from './a';\n\n<A b={1}>\n  Text {/* c */}\n</A>\n\n```\nd\n```"],
    ['sections.md', ROADMAP, { split: 'sections' }],
    ['tasks.md', ROADMAP, { split: 'tasks' }],
    ['a.csv', 'title,slug,tags,date,ID,public\n"Lamp, big",,"[""a""]",03/04/26,1,x\nShade,b,,,2,\n'],
    [
      'Jira.csv',
      'Summary,Issue key,Status,Description\nLamp,A-1,Done,"h1. *A* [b|https://c]\n{code}d{code}\n||e||\n# !f.png!"\n',
    ],
    [
      'board.json',
      '{"lists":[{"id":1,"name":"Done"}],"cards":[{"id":2,"name":"Lamp","idList":1,"labels":[{"name":"a"}]}],"checklists":[{"idCard":2,"checkItems":[{"name":"b","pos":1}]}]}',
    ],
    [
      'issues.json',
      '[{"number":1,"title":"Lamp","state":"OPEN","reactionGroups":[{"content":"THUMBS_UP","users":{"totalCount":1}}]}]',
    ],
    ['a.json', '{"items":[{"slug":"a","title":"Lamp","content":{"body":"b"}}],"totalCount":1}'],
    ['a.zip', zip({ 'a.md': '# Lamp', 'b.zip': zip({ 'c.csv': 'title\nShade' }, 0) }, 0).toString('latin1')],
  ].map(([name, text, options]) => ({ name, text, options })),
)('$name', async ({ name, text, options }) => {
  const encoding = name.endsWith('.zip') ? 'latin1' : 'utf8';
  await fc.assert(
    fc.asyncProperty(edits, (changes) =>
      expectReadOrReported({ [name]: Buffer.from(damage(text, changes), encoding) }, options),
    ),
    { seed: SEED, numRuns: 250 },
  );
});

test('a Notion export', async () => {
  await fc.assert(
    fc.asyncProperty(edits, edits, (ofTable, ofPage) =>
      expectReadOrReported({
        [`Plan ${ID}.csv`]: damage('Name,Status\nLamp,Done\nLamp,"A\n\nB"\n', ofTable),
        [`Plan/Lamp ${ID}.md`]: damage('# Lamp\n\nStatus: Done\n\nText', ofPage),
      }),
    ),
    { seed: SEED, numRuns: 250 },
  );
});

test('a workbook', async () => {
  const parts = unzipSync(
    new Uint8Array(
      await workbook({
        Plan: [
          ['Title', 'Date'],
          ['Lamp', new Date(0)],
        ],
      }),
    ),
  );
  const path = fc.constantFrom(...Object.keys(parts).filter((name) => name.startsWith('xl/')));
  await fc.assert(
    fc.asyncProperty(path, edits, (name, changes) =>
      expectReadOrReported({
        'a.xlsx': zip({ ...parts, [name]: damage(Buffer.from(parts[name]).toString(), changes) }, 0),
      }),
    ),
    { seed: SEED, numRuns: 100 },
  );
});

test('a changelog', () => {
  const text =
    '# Changelog\n\n## [Unreleased]\n\n- A\n\n## [1.0.0] - 2026-03-10\n\n### Added\n\n- B\n\n[1.0.0]: https://a.example\n';
  fc.assert(
    fc.property(edits, (changes) => {
      try {
        expect(readChangelog(damage(text, changes), new Findings().at('roadmaps', 'a.md:'))).not.toEqual([]);
      } catch (error) {
        if (!(error instanceof UnreadableFile)) throw error;
      }
    }),
    { seed: SEED, numRuns: 250 },
  );
});
