// What a second import does to the edits that the team has made since the first.
import { useCopper } from '../support/copper.js';

const copper = useCopper();
const imported = async (site, files, query?) => (await site.upload(files, query).expect(200)).body;
const lamp = (keys, body = '') => ({ 'lamp.md': `---\ntitle: Lamp\n${keys}\n---\n${body}` });
const table = (header, row) => ({ 'plan.csv': `${header}\n${row}` });

async function siteWith(files, edits?) {
  const site = await copper.site();
  await imported(site, files);
  const path = `/roadmap-items/${(await site.items())[0].id}`;
  if (edits) await site.ok('patch', path, edits);
  return { site, path, read: () => site.ok('get', path) };
}

const EDITS = {
  title: 'Lantern',
  status: 'in-progress',
  date: '2026-05-01',
  priority: 'high',
  phase: 2,
  tags: ['team'],
  description: '- [x] Written in Copper',
};

test.each([
  ['a page with only a title', lamp(''), ''],
  [
    'a page with every field',
    lamp('status: planned\ndate: 2026-01-01\npriority: low\nphase: 1\ntags: [a]', 'Text'),
    '',
  ],
  [
    'a table with empty cells',
    table('title,status,date,priority,phase,tags,description', 'Lamp,Planned,,,,,'),
    '',
  ],
  [
    'a saved reply',
    { 'a.json': JSON.stringify({ items: [{ slug: 'lamp', title: 'Lamp', status: 'paused' }] }) },
    '',
  ],
  ['a roadmap that is split', { 'ROADMAP.md': '# Roadmap\n\n## Planned\n\n- Lamp' }, 'split=sections'],
])('%s that has not changed keeps every edit', async (_, files, query) => {
  const site = await copper.site();
  await imported(site, files, query);
  const path = `/roadmap-items/${(await site.items())[0].id}`;
  const edited = await site.ok('patch', path, EDITS);
  for (let round = 0; round < 2; round += 1) {
    const report = await imported(site, files, query);
    expect(report).toMatchObject({ unchanged: 1, kept: 1, overwritten: 0 });
    expect(report.entries[0].kept).toEqual(expect.arrayContaining(['title', 'status', 'description']));
  }
  expect(await site.ok('get', path)).toEqual(edited);
});

test('a field that the file has changed is taken, and the preview names the edit that it replaces', async () => {
  const { site, read } = await siteWith(lamp('status: planned\npriority: low'), {
    status: 'in-progress',
    description: 'Ours',
  });
  const files = lamp('status: done\npriority: high');
  const dry = await imported(site, files, 'dryRun');
  expect(dry).toMatchObject({
    updated: 1,
    overwritten: 1,
    entries: [
      { changes: ['status', 'priority', 'sourceStatus'], overwritten: ['status'], kept: ['description'] },
    ],
  });
  expect(await imported(site, files)).toEqual({ ...dry, dryRun: false });
  expect(await read()).toMatchObject({ status: 'completed', priority: 'high', description: 'Ours' });
});

test('an edit stays after the file has caught up with an earlier one', async () => {
  const { site, path, read } = await siteWith(lamp('status: planned'), { status: 'in-progress' });
  expect(await imported(site, lamp('status: in-progress'))).toMatchObject({ unchanged: 1, kept: 0 });
  await site.ok('patch', path, { status: 'completed' });
  await imported(site, lamp('status: in-progress'));
  expect(await read()).toMatchObject({ status: 'completed' });
});

test('a key that the page has lost clears what it gave, and not what the team gave', async () => {
  const { site, read } = await siteWith(lamp('status: paused\npriority: low\nphase: 1'), {
    status: 'completed',
    phase: 2,
  });
  await imported(site, lamp(''));
  expect(await read()).toMatchObject({ status: 'completed', priority: null, phase: 2 });
});

test('a cell that was emptied clears the field, and one that was never filled does not', async () => {
  const { site, read } = await siteWith(table('title,priority', 'Lamp,low'), {
    priority: 'high',
    description: 'Ours',
  });
  const { entries } = await imported(site, table('title,priority,description', 'Lamp,,'));
  expect(entries).toMatchObject([{ overwritten: ['priority'], kept: ['description'] }]);
  expect(await read()).toMatchObject({ priority: null, description: 'Ours' });
});

test('an item that was made by hand keeps what its first file does not have', async () => {
  const site = await copper.site();
  const { id } = await site.ok('post', '/roadmap-items', { ...EDITS, title: 'Lamp' });
  await imported(site, lamp('priority: low'));
  expect(await site.ok('get', `/roadmap-items/${id}`)).toMatchObject({
    ...EDITS,
    title: 'Lamp',
    priority: 'low',
  });
});

test('an empty cell does not blank the description of an item that was made by hand', async () => {
  const site = await copper.site();
  const { id } = await site.ok('post', '/roadmap-items', { ...EDITS, title: 'Lamp' });
  await imported(site, table('title,status,description', 'Lamp,,'));
  expect(await site.ok('get', `/roadmap-items/${id}`)).toMatchObject({ ...EDITS, title: 'Lamp' });
});

test('a deleted item stays deleted, and a pruned one comes back', async () => {
  const { site, path } = await siteWith(table('title', 'Lamp\nShade'));
  const { title } = await site.ok('get', path);
  await site.delete(path).expect(204);
  await imported(site, table('title', 'Bulb'), 'prune');
  const report = await imported(site, table('title,status', 'Lamp,done\nShade,done'), 'prune');
  expect(report).toMatchObject({ created: 1, unchanged: 1, skipped: 0, removed: 1, kept: 1 });
  expect(report.warnings).toContainEqual(expect.objectContaining({ code: 'deletion_kept', found: title }));
  expect(await site.items()).toMatchObject([{ title: title === 'Lamp' ? 'Shade' : 'Lamp' }]);
});

test('an item whose slug was changed is not imported a second time', async () => {
  const { site } = await siteWith(table('slug,title', 'lamp,Lamp'), { slug: 'lantern' });
  for (const title of ['Lamp', 'Brighter lamp']) {
    await imported(site, table('slug,title', `lamp,${title}`), 'prune');
    expect(await site.items()).toMatchObject([{ slug: 'lantern', title }]);
  }
});

test('a draft that the team has published stays public until the file marks it anew', async () => {
  const { site, read } = await siteWith(lamp('draft: true'), { private: false });
  expect((await imported(site, lamp('draft: true'))).entries).toMatchObject([
    { private: false, kept: ['private'] },
  ]);
  await imported(site, lamp(''));
  await imported(site, lamp('draft: true'));
  expect(await read()).toMatchObject({ private: true });
});

test('overwrite makes the item what the file says', async () => {
  const files = lamp('status: paused\ndraft: true');
  const { site, path, read } = await siteWith(files, {
    status: 'completed',
    description: 'Ours',
    private: false,
  });
  await site.delete(path).expect(204);
  expect(await imported(site, files, 'overwrite')).toMatchObject({
    created: 1,
    entries: [{ overwritten: ['status', 'description', 'removed', 'private'], kept: [] }],
  });
  expect(await read()).toMatchObject({ status: 'paused', description: '', private: true, removedAt: null });
});
