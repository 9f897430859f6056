// What an import does to people who are stored already.
import { useCopper } from '../support/copper.js';
import { openBoard } from '../support/portal.js';

const copper = useCopper();
const imported = async (site, text, query = '') =>
  (await site.post(`/people-imports?${query}`).attach('files', Buffer.from(text), 'people.csv').expect(200))
    .body;

test.each(['id', 'Customer ID', 'user_id'])(
  "another tool's %s does not replace the site's user with that id",
  async (column) => {
    const board = await openBoard(copper);
    await board.user('1', { email: 'customer@example.com', name: 'Customer' }).data('/me');
    const text = `${column},name,email\n1,Reader,reader@example.com`;
    expect(await imported(board, text)).toMatchObject({ created: 1, updated: 0 });
    expect(await board.list('/people?externalId=1')).toMatchObject([
      { name: 'Customer', email: 'customer@example.com', emailVerified: true },
    ]);
    expect(await imported(board, text, `dryRun&idColumn=${column}`)).toMatchObject({
      overwritten: 1,
      entries: [{ externalId: '1', overwritten: ['email', 'name'] }],
    });
  },
);

test('a value that the file has not changed keeps the edit, and the preview names one that it replaces', async () => {
  const site = await copper.site();
  const file = (plan) => `email,name,tags,blocked,plan,seats\ntypo@example.com,Ay,"trial,eu",no,${plan},1`;
  await imported(site, file('free'));
  const path = `/people/${(await site.list('/people'))[0].id}`;
  const edits = {
    email: 'a@example.com',
    name: 'Ay Example',
    tags: ['eu'],
    blocked: true,
    properties: { plan: 'pro', seats: null },
  };
  const edited = await site.ok('patch', path, edits);

  expect(await imported(site, file('free'))).toMatchObject({ unchanged: 1, kept: 1, overwritten: 0 });
  expect(await site.list('/people')).toMatchObject([{ version: edited.version }]);
  expect(await imported(site, file('team'))).toMatchObject({
    updated: 1,
    entries: [
      { overwritten: ['properties.plan'], kept: ['tags', 'properties.seats', 'email', 'name', 'blocked'] },
    ],
  });
  expect(await site.list('/people')).toMatchObject([{ ...edits, properties: { plan: 'team' } }]);

  await imported(site, file('team'), 'overwrite');
  expect(await site.list('/people')).toMatchObject([
    {
      email: 'typo@example.com',
      name: 'Ay',
      tags: ['eu', 'trial'],
      blocked: false,
      properties: { seats: 1 },
    },
  ]);
});

test('an import that changes nobody still counts as the last one', async () => {
  const site = await copper.site();
  const { id } = await site.ok('post', '/people', { email: 'a@example.com', name: 'Ay' });
  expect(await imported(site, 'email,name\na@example.com,Ay')).toMatchObject({ unchanged: 1 });
  await site.ok('patch', `/people/${id}`, { name: 'Ay Example' });
  await imported(site, 'email,name\na@example.com,Ay');
  expect(await site.list('/people')).toMatchObject([{ name: 'Ay Example' }]);
});

test('more properties than a person may have cost only the last ones', async () => {
  const site = await copper.site();
  const names = Array.from({ length: 51 }, (_, index) => `p${index}`).join();
  expect(await imported(site, `email,${names}\na@example.com,${names}`)).toMatchObject({
    created: 1,
    warnings: [{ row: 2, message: expect.stringContaining('"p50" was left out') }],
  });
  expect(Object.keys((await site.list('/people'))[0].properties)).toHaveLength(50);
});
