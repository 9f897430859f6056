// When the items of a tracker's export become public.
import { useCopper } from '../support/copper.js';
import { page, zip } from '../support/files.js';
import { namesOf, openPortal } from '../support/portal.js';

const copper = useCopper();
const imported = async (site, files, query?) => (await site.upload(files, query).expect(200)).body;
const publicTitlesOf = async (site) => (await site.items('private=false')).map(({ title }) => title);
const jira = (...rows) => ({ 'a.csv': ['Issue key,Summary,Security Level', ...rows].join('\n') });
const JIRA = jira('A-1,Lamp,', 'A-2,Shade,', 'A-3,Leak,Staff');
const FEWER_COLUMNS = { 'a.csv': 'Issue key,Summary\nA-1,Lamp\nA-2,Shade\nA-3,Leak' };

async function edit(site, title, changes) {
  const { id } = (await site.items()).find((item) => item.title === title);
  await site.ok('patch', `/roadmap-items/${id}`, changes);
}

test('they are private until an import publishes them, and then stay public', async () => {
  const portal = await openPortal(copper);
  expect(await imported(portal, JIRA)).toMatchObject({
    created: 3,
    private: 3,
    unpublished: 2,
    newUnpublished: 2,
    becomingPublic: 0,
  });
  expect(await portal.anyone.data('/roadmap')).toEqual([]);
  expect(await imported(portal, JIRA)).toMatchObject({ unchanged: 3, unpublished: 2, newUnpublished: 0 });

  const published = { updated: 2, unchanged: 1, private: 1, unpublished: 0, becomingPublic: 2 };
  expect(await imported(portal, JIRA, 'publish=true&dryRun')).toMatchObject(published);
  expect(await publicTitlesOf(portal)).toEqual([]);
  expect(await imported(portal, JIRA, 'publish=true')).toMatchObject(published);
  expect(namesOf(await portal.anyone.data('/roadmap')).sort()).toEqual(['Lamp', 'Shade']);

  expect(await imported(portal, jira('A-1,Lamp,', 'A-2,Shade,', 'A-4,Bulb,'))).toMatchObject({
    unchanged: 2,
    created: 1,
    unpublished: 1,
  });
  expect(await publicTitlesOf(portal)).toEqual(['Lamp', 'Shade']);
});

test('what the team chose by hand outlasts an import', async () => {
  const site = await copper.site();
  await imported(site, JIRA);
  await edit(site, 'Lamp', { private: false });
  await edit(site, 'Shade', { private: false });
  await edit(site, 'Shade', { private: true });
  for (const query of ['', 'publish=true']) {
    expect(await imported(site, JIRA, query)).toMatchObject({ unchanged: 3, unpublished: 0 });
    expect(await publicTitlesOf(site)).toEqual(['Lamp']);
  }
});

test('a new mark hides an item, and its removal does not publish the item unasked', async () => {
  const site = await copper.site();
  await imported(site, jira('A-1,Lamp,'), 'publish=true');
  expect(await imported(site, jira('A-1,Lamp,Staff'))).toMatchObject({ updated: 1, private: 1 });
  expect(await imported(site, jira('A-1,Lamp,'))).toMatchObject({ unchanged: 1, unpublished: 1 });
});

test('an export without the column does not publish what an earlier one marked', async () => {
  const site = await copper.site();
  await imported(site, JIRA);
  await imported(site, jira('A-2,Shade,Staff'));
  expect(await imported(site, FEWER_COLUMNS)).toMatchObject({ unchanged: 3, unpublished: 1 });
  const { warnings } = await imported(site, FEWER_COLUMNS, 'publish=true');
  expect(await publicTitlesOf(site)).toEqual(['Lamp']);
  expect(warnings).toContainEqual(expect.objectContaining({ code: 'private_earlier', count: 2 }));
});

test.each([
  ['a table without any sign of the tracker', { 'a.csv': 'Title\nLamp' }],
  ['a table that names it by its slug', { 'a.csv': 'slug\nlamp' }],
  [
    'a public board',
    {
      'a.json': JSON.stringify({
        prefs: { permissionLevel: 'public' },
        lists: [],
        cards: [{ name: 'Lamp' }],
      }),
    },
  ],
])('%s publishes an unpublished item only when asked', async (_, files) => {
  const site = await copper.site();
  await imported(site, jira('A-1,Lamp,'));
  expect(await imported(site, files)).toMatchObject({ created: 0, unpublished: 1, becomingPublic: 0 });
  expect(await imported(site, files, 'publish=true')).toMatchObject({ updated: 1, becomingPublic: 1 });
});

test('a row without a key can be published later too', async () => {
  const site = await copper.site();
  const files = { 'Jira.csv': 'slug,Summary\nlamp,Lamp' };
  expect(await imported(site, files)).toMatchObject({ newUnpublished: 1 });
  expect(await imported(site, files, 'publish=true')).toMatchObject({ updated: 1, becomingPublic: 1 });
});

test('a removed item comes back private, although it was public', async () => {
  const site = await copper.site();
  await imported(site, JIRA, 'publish=true');
  await imported(site, jira('A-1,Lamp,'), 'prune=true');
  expect(await imported(site, FEWER_COLUMNS)).toMatchObject({
    created: 2,
    newUnpublished: 1,
    becomingPublic: 0,
  });
  await imported(site, FEWER_COLUMNS, 'publish=true');
  expect(await publicTitlesOf(site)).toEqual(['Lamp', 'Shade']);
});

test('each file of a zip has its own default, and a draft is never published', async () => {
  const site = await copper.site();
  const files = {
    'all.zip': zip({
      ...jira('A-1,Lamp,'),
      'plan.csv': 'title\nCord',
      'posts.csv': 'number,title,votes_count\n1,Bulb,3',
      'plug.md': page('Plug'),
      'stand.md': page('Stand', 'draft: true\n'),
    }),
  };
  expect(await imported(site, files)).toMatchObject({ private: 2, unpublished: 1 });
  expect(await publicTitlesOf(site)).toEqual(['Bulb', 'Cord', 'Plug']);
  await imported(site, files, 'publish=true');
  expect(await publicTitlesOf(site)).toEqual(['Bulb', 'Cord', 'Lamp', 'Plug']);
});
