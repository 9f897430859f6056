import { codesOf, refusedFields, slugsOf } from '../support/client.js';
import { useCopper } from '../support/copper.js';
import { anItem, withItems } from '../support/replies.js';

const copper = useCopper();
const page = (title) => `---\ntitle: ${title}\nstatus: paused\ndate: 2026-04-13\n---\n`;
const imported = async (site, files, query?) => (await site.upload(files, query).expect(200)).body;

test('an import upserts by slug and reports on each file and row; a second run changes nothing', async () => {
  const site = await copper.site();
  await imported(site, { 'a.md': page('Old'), 'b.md': page('B') });
  const files = {
    'a.md': page('New'),
    'b.md': page('B'),
    'plan.csv': 'title,status\nC,paused\n,paused',
    'löго.png': 'x',
  };
  const report = await imported(site, files);

  expect(report).toMatchObject({ created: 1, updated: 1, unchanged: 1, skipped: 2, removed: 0 });
  expect(report.entries.map(({ path, outcome }) => `${path} ${outcome}`)).toEqual([
    'a.md updated',
    'b.md unchanged',
    'plan.csv:2 created',
    'plan.csv:3 skipped',
    'löго.png skipped',
  ]);
  const changes = await site.team.list('/roadmap-changes');
  expect(changes[0]).toMatchObject({ via: 'import', actor: { type: 'user' } });
  expect(await imported(site, files)).toMatchObject({ created: 0, updated: 0, unchanged: 3 });
  expect(await site.team.list('/roadmap-changes')).toEqual(changes);
});

test('a dry run gives the same report and changes nothing', async () => {
  const site = await copper.site();
  await site.addItem();
  const before = await site.items();
  const dry = await imported(site, { 'a.md': page('A') }, 'dryRun&prune=true');
  expect(await site.items()).toEqual(before);
  expect(await imported(site, { 'a.md': page('A') }, 'prune=true')).toEqual({ ...dry, dryRun: false });
});

test('an import is one transaction', async () => {
  const site = await copper.site();
  await copper.database.query("ALTER TABLE roadmap_items ADD CONSTRAINT planted CHECK (title <> 'Row 900')");
  await site
    .upload({ 'plan.csv': `title\n${Array.from({ length: 901 }, (_, row) => `Row ${row}`).join('\n')}` })
    .expect(500);
  await copper.database.query('ALTER TABLE roadmap_items DROP CONSTRAINT planted');
  expect(await site.items()).toEqual([]);
});

test('columns that a table lacks, and an ambiguous date, keep their stored values; an empty cell clears', async () => {
  const site = await copper.site();
  const { id } = await site.addItem({
    status: 'paused',
    date: '2026-04-13',
    priority: 'low',
    tags: ['shop'],
    description: '- [x] Keep',
  });
  const report = await imported(site, { 'plan.csv': 'title,priority,phase,date\nGift cards,,2,03/04/2026' });

  expect(codesOf(report.warnings)).toEqual(['date_ambiguous']);
  expect(await site.read(`/roadmap-items/${id}`)).toMatchObject({
    status: 'paused',
    date: '2026-04-13',
    priority: null,
    phase: 2,
    tags: ['shop'],
    description: '- [x] Keep',
  });
});

test("it uses the site's statusMap, and leaves synced items alone", async () => {
  const site = await copper.site(withItems(anItem()), { statusMap: { simmering: 'in-progress' } });
  await site.sync();
  const report = await imported(
    site,
    { 'gift-cards.md': page('Ours'), 'a.md': page('A').replace('paused', 'Simmering') },
    'prune=true',
  );

  expect(report).toMatchObject({
    created: 1,
    skipped: 1,
    removed: 0,
    warnings: [{ code: 'synced_item', path: 'gift-cards.md' }],
  });
  expect(await site.items()).toMatchObject([
    { status: 'in-progress' },
    { title: 'Gift cards', source: 'synced' },
  ]);
});

test('pruning spares an item whose file is unreadable, and everything if a table is', async () => {
  const site = await copper.site();
  await imported(site, { 'a.md': page('A'), 'b.md': page('B'), 'c.md': page('C') });
  const unsure = await imported(site, { 'a.md': page('A'), 'plan.csv': 'no header' }, 'prune=true');
  expect([unsure.removed, codesOf(unsure.warnings)]).toEqual([0, ['file_unreadable', 'prune_skipped']]);
  expect((await imported(site, { 'logo.png': 'x' }, 'prune=true')).removed).toBe(0);

  await imported(site, { 'a.md': page('A'), 'b.md': '', 'logo.png': 'x' }, 'prune=true');
  expect(slugsOf(await site.items())).toEqual(['a', 'b']);
  const [{ id }] = await site.items('removed=true');
  await imported(site, { 'c.md': page('C') });
  expect((await site.items()).at(-1).id).toBe(id);
});

test('a bad upload is refused by its cause', async () => {
  const site = await copper.site();
  expect(await refusedFields(site.post('/roadmap-imports', { files: [] }))).toEqual(['files']);
  expect(await refusedFields(site.upload({ 'a.md': page('A') }).field('dryRun', 'true'))).toEqual(['dryRun']);
  expect(
    await refusedFields(
      site.post('/roadmap-imports').type('multipart/form-data; boundary=x').send('--x\r\ncut'),
    ),
  ).toEqual(['files']);
  for (const mebibytes of [11, 30]) {
    expect(
      (await site.upload({ 'a.md': 'a'.repeat(mebibytes * 2 ** 20) }).expect(413)).body.detail,
    ).toContain('10 MiB');
  }
  expect(await site.items()).toEqual([]);
});

test('a site takes 5,000 items, and no more', async () => {
  const site = await copper.site();
  // Statistics from before the import, as autovacuum leaves them on a new server.
  await copper.database.query('ANALYZE');
  const rows = Array.from({ length: 5000 }, (_, row) => `Row ${row},paused`).join('\n');
  expect((await imported(site, { 'plan.csv': `title,status\n${rows}` })).created).toBe(5000);
  await site.upload({ 'a.md': page('A') }, 'dryRun=true').expect(409);
  expect((await site.post('/roadmap-items', { title: 'A', status: 'paused' }).expect(409)).body.code).toBe(
    'site_full',
  );
});

test.each([
  ['markdown', 'zip'],
  ['csv', 'csv'],
  ['copper', 'json'],
])('a %s export imports into another site as the same items', async (format, extension) => {
  const from = await copper.site(
    withItems(anItem({ slug: '../up', status: 'Done', tasks: { total: 4, completed: 1 } })),
  );
  await from.sync();
  await from.addItem({ title: '=1+1', phase: -0.5, tags: ['a, b'], description: '\n- [x] "Quoted"\n' });
  await from.delete(`/roadmap-items/${(await from.addItem({ title: 'Deleted' })).id}`);

  const { body } = await from
    .get(`/roadmap-export?format=${format}`)
    .responseType('blob')
    .expect('content-disposition', `attachment; filename="${from.slug}-roadmap.${extension}"`);
  const to = await copper.site();
  expect(await imported(to, { [`export.${extension}`]: body })).toMatchObject({ created: 2, skipped: 0 });

  const contentOf = async (site) => {
    const items = await Promise.all((await site.items()).map(({ id }) => site.read(`/roadmap-items/${id}`)));
    return items.map(({ id, siteId, source, createdAt, updatedAt, ...content }) => content);
  };
  expect(await contentOf(to)).toEqual(await contentOf(from));
  expect(
    (await imported(from, { [`export.${extension}`]: body })).entries.map(({ outcome }) => outcome).sort(),
  ).toEqual(['skipped', 'unchanged']);
});
