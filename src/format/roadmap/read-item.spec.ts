import { read, readOne } from '../../../test/support/reading.js';
import { anItem, withItems } from '../../../test/support/replies.js';
import { summaryOf } from './item.js';

const tasks = (completed, total, percent) => ({ total, completed, remaining: total - completed, percent });

test.each([
  [{}, { sourceStatus: 'proposed', priority: null, phase: null, tags: [], tasks: tasks(0, 0, 0) }, []],

  [{ status: 'IN_PROGRESS' }, { status: 'in-progress', sourceStatus: 'IN_PROGRESS' }, []],
  [{ status: '✅ **Done**' }, { status: 'completed' }, ['status_synonym']],
  [{ status: 'done?' }, { status: 'proposed' }, ['status_unknown']],
  [{ status: 'not done' }, { status: 'proposed', sourceStatus: 'not done' }, ['status_unknown']],
  [{ status: 'constructor' }, { status: 'proposed' }, ['status_unknown']],
  [{ status: { id: 3 } }, { status: 'proposed', sourceStatus: null }, ['status_unknown']],
  [{ status: undefined }, { status: 'proposed', sourceStatus: null }, ['status_missing']],

  [{ priority: 'HIGH' }, { priority: 'high' }, []],
  [{ priority: 'none' }, { priority: null }, []],
  [{ priority: 'P4' }, { priority: null }, ['priority_unknown']],
  [{ priority: 1 }, { priority: null }, ['priority_unknown']],

  [{ date: 'April 13, 2026' }, { date: '2026-04-13' }, ['date_format']],
  [{ date: 'gift-cards' }, { date: null }, ['date_invalid']],
  [{ date: '03/04/2026' }, { date: null }, ['date_ambiguous']],
  [{ date: '03/04/2026', slug: '2026-01-05-cards' }, { date: '2026-01-05' }, ['date_ambiguous']],
  [{ date: undefined, slug: '2026-01-05-cards' }, { date: '2026-01-05' }, []],
  [{ date: null, slug: '2026-02-31-cards' }, { date: null }, ['date_missing']],

  [{ title: 2027 }, { title: '2027' }, []],
  [{ title: ['WIP'] }, { title: 'WIP' }, []],
  [
    { title: ' ', description: 'Intro\n\n# From the heading' },
    { title: 'From the heading' },
    ['title_from_heading'],
  ],
  [{ title: undefined }, { title: 'gift-cards' }, ['title_missing']],
  [{ title: '😀'.repeat(1001) }, { title: '😀'.repeat(1000) }, ['title_too_long']],

  [{ slug: 'Task 7 - Menü/ä ' }, { slug: 'Task 7 - Menü/ä ' }, []],
  [{ slug: 42 }, { slug: '42' }, []],
  [{ slug: undefined, title: "Café's Gift Cards!" }, { slug: 'cafes-gift-cards' }, ['slug_missing']],
  [{ slug: '', title: 'ギフト カード' }, { slug: 'ギフト-カード' }, ['slug_missing']],

  [{ tags: ' ui,api , ui,' }, { tags: ['ui', 'api'] }, []],
  [{ tags: ['a, b', 2026, null, 'a, b'] }, { tags: ['a, b', '2026'] }, []],
  [{ tags: ['ui', { name: 'x' }, 'x'.repeat(201)] }, { tags: ['ui'] }, ['tag_dropped']],

  [{ phase: 0 }, { phase: 0 }, []],
  [{ phase: ' 1.5 ' }, { phase: 1.5 }, []],
  [{ phase: '' }, { phase: null }, []],
  [{ phase: '0x10' }, { phase: null }, ['phase_invalid']],
  [{ phase: true }, { phase: null }, ['phase_invalid']],
  [{ phase: '1e999' }, { phase: null }, ['phase_invalid']],

  [
    { description: '- [x] a\r\n- [ ] b\r- [ ] c' },
    { description: '- [x] a\n- [ ] b\n- [ ] c', tasks: tasks(1, 3, 33) },
    [],
  ],
  [{ description: undefined, summary: 'Only this' }, { description: 'Only this' }, []],
  [{ description: '- [x] a', tasks: tasks(0, 9, 0) }, { tasks: tasks(1, 1, 100) }, ['tasks_recounted']],
  [{ tasks: { total: '8', completed: 2, percent: 99 } }, { tasks: tasks(2, 8, 25) }, []],
  [{ tasks: { total: 1, completed: 2 } }, { tasks: tasks(0, 0, 0) }, ['tasks_invalid']],
  [{ tasks: { total: 5, completed: 2, remaining: 9 } }, { tasks: tasks(0, 0, 0) }, ['tasks_invalid']],
])('%#: %j', (sent, expected, codes) => {
  expect(readOne(sent)).toMatchObject({ item: expected, codes });
});

test.each([
  ['completed', 'status_synonym', 'done complete Shipped implemented closed'],
  ['in-progress', 'status_synonym', 'active doing WIP'],
  ['proposed', 'status_synonym', 'To-Do todo planned open draft backlog provisional'],
  ['paused', 'status_synonym', 'on_hold deferred blocked'],
  ['paused', 'status_given_up', "won't-do Won’t_Do wontfix rejected cancelled canceled archived superseded"],
])('words for %s give %s', (status, code, words) => {
  for (const word of words.split(' '))
    expect(readOne({ status: word })).toMatchObject({ item: { status, sourceStatus: word }, codes: [code] });
});

test("the site's statusMap comes first, whatever the spelling", () => {
  const statusMap = { 'Coming Next': 'in-progress', closed: 'paused', proposed: 'paused' };
  for (const [status, expected] of [
    ['coming_next', 'in-progress'],
    ['Closed', 'paused'],
    ['proposed', 'paused'],
  ]) {
    expect(readOne({ status }, { statusMap })).toMatchObject({ item: { status: expected }, codes: [] });
  }
});

test.each(
  Object.entries({
    Normal: 'medium',
    urgent: 'critical',
    P0: 'critical',
    p1: 'high',
    P2: 'medium',
    'P-3': 'low',
  }),
)('the priority %s is %s', (priority, expected) =>
  expect(readOne({ priority })).toMatchObject({ item: { priority: expected }, codes: ['priority_synonym'] }),
);

test('keys match whatever their letter case, and the exact one wins', () => {
  const { items } = read(withItems({ SLUG: 'a', Title: 'Other', title: 'Exact', ' Sta_tus': 'paused' }));
  expect(items).toMatchObject([{ slug: 'a', title: 'Exact', status: 'paused' }]);
});

test('the summary is 500 characters, never half of one', () => {
  expect(summaryOf(`${'a'.repeat(499)}😀b`)).toBe(`${'a'.repeat(499)}😀`);
  expect(summaryOf('😀'.repeat(501))).toBe('😀'.repeat(500));
});

test.each([
  ['a description that is no text', { description: { html: '' } }, 'item_unreadable'],
  ['a title that is no text', { title: { en: 'A', de: 'B' } }, 'item_unreadable'],
  ['a description over 2 MiB', { description: 'é'.repeat(2 ** 20 + 1) }, 'description_too_large'],
])('an item with %s is not read, but counts as present', (_, fields, code) => {
  const { roadmaps, warnings } = readOne(fields);
  expect(roadmaps).toMatchObject({ imported: 0, skipped: 1 });
  expect([...roadmaps.content.places.keys()]).toEqual(['gift-cards']);
  expect(warnings).toMatchObject([{ code, severity: 'error', slug: 'gift-cards' }]);
});

test('a description of exactly 2 MiB is read', () => {
  expect(readOne({ description: 'é'.repeat(2 ** 20) }).codes).toEqual([]);
});

test('of two items with one slug the first wins, and junk costs only itself', () => {
  const entries = [
    anItem({ title: 'First' }),
    null,
    anItem({ title: 'Second' }),
    {},
    anItem({ slug: 'x'.repeat(501) }),
  ];
  expect(read(withItems(...entries))).toMatchObject({
    items: [{ title: 'First' }],
    roadmaps: { skipped: 4 },
    warnings: [
      { code: 'item_unreadable', path: 'modules.roadmaps.items[1]', count: 3 },
      { code: 'duplicate_slug', path: 'modules.roadmaps.items[2].slug', severity: 'error' },
    ],
  });
});
