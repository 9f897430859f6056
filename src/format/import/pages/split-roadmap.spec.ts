import { readFiles } from '../../../../test/support/reading.js';

const SECTIONS = `# Roadmap

What we plan.

## 🚧 In progress

### Lamp

See [the sketch].

#### Steps

\`\`\`
## Not a heading
\`\`\`

## Q3 2026

### Shade (paused)

<!--
### Hidden
-->

### Bulb

**Status:** Done

## Planned

- **Plug**: for travel
  - with a fuse
- Cord

## Internal

### Price rise

[the sketch]: https://a.example/sketch
`;

const TASKS = `# To do

- [x] Lamp
  - [x] Draw
  - [ ] Cast
- Not a task

## In progress

- [ ] Shade, see [#4](https://a.example/4) <!-- ask legal -->

## Web
- [ ] Write docs

## App
- [ ] Write docs
`;

const split = (text, by) => readFiles({ 'ROADMAP.md': text }, { split: by });

test('a whole roadmap is one item, with an offer to split it', async () => {
  const { items, notices } = await split(SECTIONS);
  expect(items).toMatchObject([{ slug: 'ROADMAP' }]);
  expect(notices.map(({ code }) => code)).toContain('split_offered');
});

test('by sections, a heading such as Planned or Q3 gathers items', async () => {
  const { items, entries } = await split(SECTIONS, 'sections');
  expect(items).toMatchObject([
    {
      title: 'Lamp',
      status: 'in-progress',
      description: expect.stringMatching(/Not a heading[^]*\[the sketch\]: https/),
    },
    { title: 'Shade', status: 'paused', tags: ['Q3 2026'] },
    { title: 'Bulb', status: 'completed' },
    { title: 'Plug', status: 'proposed', description: 'for travel\n\n- with a fuse' },
    { title: 'Cord', private: false },
    { title: 'Price rise', private: true },
  ]);
  expect(entries[0].path).toBe('ROADMAP.md: line 7');
});

test('by tasks, the outermost ones are items', async () => {
  expect(await split(TASKS, 'tasks')).toMatchObject({
    items: [
      { title: 'Lamp', status: 'completed', tasks: { total: 2, completed: 1 } },
      {
        title: 'Shade, see #4',
        status: 'in-progress',
        description: expect.stringContaining('https://a.example/4'),
      },
      { slug: 'write-docs', status: 'proposed', tags: ['Web'] },
      { slug: 'write-docs-2', tags: ['App'] },
    ],
    codes: [],
  });
});

test("a draft's parts are all private", async () => {
  expect((await split('---\ndraft: true\n---\n- [ ] Lamp', 'tasks')).items).toMatchObject([
    { private: true },
  ]);
});

test('a file with nothing to split says so', async () => {
  expect((await split('Only text', 'tasks')).serious[0].message).toContain('no tasks');
});

test.each([
  ['Done in v1.4', 'completed', ['v1.4']],
  ['✅ Shipped in March 2026', 'completed', ['March 2026']],
  ['Completed since v3.0.0 (details)', 'completed', ['v3.0.0']],
  ['Done in Version 1', 'completed', ['Version 1']],
  ['Released v2', 'completed', ['v2']],
  ['Done so far', 'completed', []],
  ['In progress – Q3', 'in-progress', ['Q3']],
  ['In progress for the next release', 'in-progress', ['the next release']],
  ['v1.4 (shipped)', 'completed', ['v1.4']],
  ['v1.3 ✅', 'completed', ['v1.3']],
  ['Phase 2 — Search ✅ COMPLETE', 'completed', ['Phase 2 — Search']],
  ['v1.2 — Released 2026-03-01', 'completed', ['v1.2']],
  ['Done in the 1.1 release', 'completed', ['the 1.1 release']],
  ['Phase 2: on hold', 'paused', ['Phase 2']],
])('the heading %j gives its entries a status', async (heading, status, tags) => {
  const text = `# Roadmap\n\n## ${heading}\n\n- Lamps\n\n## Open in new tab\n\n- By a click`;
  const { items } = await readFiles({ 'ROADMAP.md': text }, { split: 'sections' });
  expect(items).toMatchObject([{ title: 'Lamps', status, tags }, { title: 'Open in new tab' }]);
});
