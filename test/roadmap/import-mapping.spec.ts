// What an import says that it will publish, and how it is corrected.
import { refusedFields } from '../support/client.js';
import { useCopper } from '../support/copper.js';
import { page, workbook } from '../support/files.js';
import { namesOf, openPortal } from '../support/portal.js';
import { anItem, withItems } from '../support/replies.js';

const copper = useCopper();
const imported = async (site, files, query?) => (await site.upload(files, query).expect(200)).body;
const toQuery = (maps) =>
  Object.entries(maps)
    .map(([name, map]) => `${name}=${encodeURIComponent(JSON.stringify(map))}`)
    .join('&');

test('a mapping is remembered by a real import, until it is corrected or forgotten', async () => {
  const site = await copper.site();
  const files = { 'a.csv': 'Ask,Wish,Stand\nLamp,Shade,Cooking' };
  const mapping = { columns: { Ask: 'title', Stand: 'status' }, statusMap: { Cooking: 'in-progress' } };
  const remembered = () => site.ok('get', '/roadmap-import-mapping');

  expect(await imported(site, files, `dryRun&${toQuery(mapping)}`)).toMatchObject({
    columns: [
      { name: 'Ask', field: 'title', example: 'Lamp' },
      { name: 'Wish', field: 'ignore' },
      { field: 'status' },
    ],
    statuses: [{ word: 'Cooking', status: 'in-progress', items: 1 }],
  });
  expect(await remembered()).toEqual({ columns: {}, statusMap: {} });

  await imported(site, files, toQuery(mapping));
  expect(await imported(site, files)).toMatchObject({ unchanged: 1 });
  await imported(site, files, toQuery({ columns: { Wish: 'title' } }));
  expect(await remembered()).toEqual({ ...mapping, columns: { Wish: 'title', Stand: 'status' } });

  await site.ok('delete', '/roadmap-import-mapping');
  expect(await imported(site, files)).toMatchObject({ skipped: 1 });
});

test("a remembered mapping does not change how Copper's own exports are read", async () => {
  const site = await copper.site();
  await imported(
    site,
    { 'a.csv': 'title,description\nLamp,Text' },
    toQuery({ columns: { description: 'ignore', title: 'title', slug: 'ignore' } }),
  );
  await site.addItem({ slug: 'own', description: 'Kept' });
  for (const [format, name] of [
    ['csv', 'a.csv'],
    ['markdown', 'a.zip'],
  ]) {
    const { body } = await site.get(`/roadmap-export?format=${format}`).responseType('blob');
    expect((await imported(site, { [name]: body })).columns).not.toContainEqual(
      expect.objectContaining({ field: 'ignore' }),
    );
  }
});

test('a mapping that is wrong is refused, and one for no column is reported', async () => {
  const site = await copper.site();
  const upload = (query) => site.upload({ 'a.csv': 'title,status\nLamp,paused' }, query);
  expect(await refusedFields(upload('columns=title:Ask'))).toEqual(['columns']);
  expect(await refusedFields(upload(toQuery({ columns: { Ask: 'name' } })))).toEqual(['columns']);
  expect((await upload(toQuery({ columns: { Secrett: 'private' } }))).body.warnings[0]).toMatchObject({
    code: 'mapping_unused',
    found: 'Secrett',
  });
});

test("the report counts what becomes public by the portal's own rules", async () => {
  const portal = await openPortal(copper, { hiddenTags: ['internal'] });
  const rows = (draft) => ({ 'a.csv': `title,labels,draft\nLamp,,no\nShade,Internal,no\nBulb,,${draft}` });
  expect(await imported(portal, rows('yes'))).toMatchObject({
    becomingPublic: 1,
    private: 1,
    portalEnabled: true,
  });
  expect(namesOf(await portal.anyone.data('/roadmap'))).toEqual(['Lamp']);
  expect(await imported(portal, { 'a.csv': 'title,phase\nBulb,1' })).toMatchObject({
    becomingPublic: 0,
    private: 1,
  });
  expect(await imported(portal, rows('no'), 'dryRun')).toMatchObject({ becomingPublic: 1, private: 0 });
});

test('an import publishes a page that is no longer a draft, but not one that was made private by hand', async () => {
  const site = await copper.site();
  await imported(site, { 'a.md': page('A', 'draft: true\n'), 'b.md': page('B') });
  const b = (await site.items()).find(({ slug }) => slug === 'b');
  await site.ok('patch', `/roadmap-items/${b.id}`, { private: true });

  const { warnings } = await imported(site, {
    'a.md': page('A'),
    'b.md': page('B', 'draft: false\n', 'New'),
  });
  expect(await site.list('/roadmap-items?private=true')).toMatchObject([{ slug: 'b', summary: 'New' }]);
  expect(await site.list('/roadmap-items?private=false')).toMatchObject([{ slug: 'a' }]);
  expect(warnings).toContainEqual(expect.objectContaining({ code: 'private_kept', slug: 'b' }));
  expect((await site.list(`/roadmap-items/${b.id}/history`))[1].changes).toEqual([
    { field: 'private', from: false, to: true },
  ]);
});

test('imported votes count with those of visitors, and outlast edits, other imports and a sync', async () => {
  const portal = await openPortal(copper, {}, await copper.site(withItems(anItem({ slug: 'lamp' }))));
  await imported(portal, {
    'a.xlsx': await workbook({
      Posts: [
        ['Title', 'Votes'],
        ['Lamp', 40],
        ['Shade', 41],
      ],
    }),
  });
  const lamp = (await portal.items()).find(({ slug }) => slug === 'lamp');
  expect(await portal.visitor().vote(lamp)).toMatchObject({ vote_count: 41 });
  expect(await imported(portal, { 'a.csv': 'title,votes\nLamp,42' })).toMatchObject({ updated: 1 });

  await imported(portal, { 'lamp.md': page('Lamp') });
  await portal.editItem(lamp, { phase: 1 });
  await portal.ok('post', `/roadmap-items/${lamp.id}/hand-over`);
  await portal.sync();
  expect(await portal.anyone.data(`/items/${lamp.id}`)).toMatchObject({ vote_count: 43 });
  expect(await portal.list('/portal/items')).toMatchObject([
    { id: lamp.id, upvotes: 1, importedVotes: 42 },
    { importedVotes: 41 },
  ]);
});

test("an endpoint's drafts are private until it publishes them", async () => {
  const portal = await openPortal(
    copper,
    {},
    await copper.site(withItems(anItem({ title: 'Lamp', draft: true }))),
  );
  await portal.sync();
  expect(await portal.anyone.data('/roadmap')).toEqual([]);
  await portal.sync(withItems(anItem({ title: 'Lamp' })));
  expect(namesOf(await portal.anyone.data('/roadmap'))).toEqual(['Lamp']);
});
