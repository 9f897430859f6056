import fc from 'fast-check';

export const SEED = 20_260_413;

const AWKWARD = [
  '\0',
  '\ud83d',
  '😀',
  '\r\n',
  '\n',
  '\t',
  ' ',
  '"',
  "'",
  ',',
  ';',
  '\\',
  '=',
  '-',
  '#',
  ': ',
  '/',
  '..',
  '%',
  '---',
  '\uFEFF',
  'é',
];

/** Short text that is dense with what trips parsers and databases. */
export const awkwardText = fc
  .array(
    fc.oneof(
      fc.constantFrom(...AWKWARD),
      fc.string({ maxLength: 4 }),
      fc.string({ unit: 'binary', maxLength: 2 }),
    ),
    { maxLength: 6 },
  )
  .map((pieces) => pieces.join(''));

const anyValue = fc.oneof(
  fc.jsonValue({ maxDepth: 2, stringUnit: 'binary' }),
  awkwardText,
  fc.constantFrom(
    1e308,
    -1,
    2 ** 31,
    '0000-01-01',
    '9999-12-31T23:59:59-12:00',
    'x'.repeat(3000),
    JSON.parse('{"__proto__":1,"toJSON":2,"$type":"Json"}'),
  ),
);

const mostly = (...usual) => fc.oneof({ arbitrary: fc.oneof(...usual), weight: 4 }, anyValue);
const someOf = (fields) => mostly(fc.record(fields, { requiredKeys: [] }));
const listOf = (entry) => mostly(fc.array(entry, { maxLength: 5 }));

const day = fc.date({ min: new Date('1000-01-02'), max: new Date('9999-12-30'), noInvalidDate: true });
const date = mostly(
  day.map((each) => each.toISOString()),
  day.map(String),
  day.map((each) => each.toISOString().slice(0, 10)),
);
const markdown = fc.array(
  fc.oneof(
    fc.constantFrom(
      '- [ ] a',
      '- [x] b',
      '# Heading',
      '```',
      '<!--',
      '-->',
      '',
      '    code',
      "import A from '@theme/A';",
    ),
    awkwardText,
  ),
  { maxLength: 6 },
);

export const sentItem = someOf({
  slug: mostly(
    awkwardText,
    fc.constantFrom(
      'a',
      'A',
      '2026-04-13-b',
      'con',
      '../up',
      'index',
      'README',
      'index.de',
      `a ${'1'.repeat(32)}`,
    ),
  ),
  title: mostly(awkwardText),
  status: mostly(fc.constantFrom('proposed', 'in-progress', 'completed', 'paused', 'Done', "Won't do")),
  date,
  priority: mostly(fc.constantFrom('low', 'Normal', 'P0')),
  phase: mostly(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.nat(5)),
  tags: listOf(awkwardText),
  description: mostly(markdown.map((lines) => lines.join('\n'))),
  tasks: someOf({ total: mostly(fc.nat(5)), completed: mostly(fc.nat(2)) }),
  draft: fc.boolean(),
  importedVotes: fc.nat(),
});

const count = mostly(fc.nat());
const article = someOf({
  slug: mostly(awkwardText),
  title: mostly(awkwardText),
  publishedAt: date,
  createdAt: date,
  category: mostly(awkwardText),
  wordCount: count,
});

const blog = mostly(
  fc.record({
    totalArticles: count,
    totalDrafts: count,
    lastPublishedAt: date,
    categories: listOf(someOf({ name: mostly(awkwardText), count })),
    recentArticles: listOf(article),
    allArticles: listOf(article),
    articleHistory: listOf(someOf({ date, totalArticles: count })),
  }),
);

/** Any JSON value, but most often one that gets far into the reader. */
export const sentReply = mostly(
  fc.record({
    site: anyValue,
    version: fc.constant(1),
    modules: fc.record({ roadmaps: listOf(sentItem), blog }),
  }),
);
