// Version 0.2.0 kept no record of what it had imported, so the migration works that out from history and the audit log.
import { readdirSync, readFileSync } from 'node:fs';
import { useCopper } from '../support/copper.js';

const copper = useCopper();
const send = async (site, route, name, text) =>
  (await site.post(`/${route}-imports`).attach('files', Buffer.from(text), name).expect(200)).body;

/** Takes away all that 0.2.0 did not store, and migrates the rest again. */
async function upgrade() {
  const name = readdirSync('prisma/migrations').find((each) => each.endsWith('_imported_digests'));
  await copper.database.query(`
    ALTER TABLE people DROP imported_digests;
    ALTER TABLE roadmap_items DROP imported_digests;
    DROP TABLE imported_releases;
    DROP INDEX former_identifiers_team_id_value_idx;
    ${readFileSync(`prisma/migrations/${name}/migration.sql`, 'utf8')}`);
}

test('items keep their edits, and still follow the file where that changes', async () => {
  const site = await copper.site();
  const file = (status, priority) =>
    [
      'slug,title,status,date,priority,phase,tags,description,private',
      `lamp,Lämp,${status},2026-03-10,${priority},1.5,"b, a",Theirs,yes`,
      'shade,Shade,paused,,,,,,',
      'bulb,Bulb,paused,,,,,,',
    ].join('\n');
  await send(site, 'roadmap', 'plan.csv', file('proposed', 'low'));
  await send(site, 'roadmap', 'plan.csv', file('in-progress', 'low'));
  const paths = Object.fromEntries(
    (await site.items()).map(({ slug, id }) => [slug, `/roadmap-items/${id}`]),
  );
  const edits = {
    slug: 'lantern',
    title: 'Lantern',
    status: 'completed',
    date: '2026-05-01',
    phase: 2,
    tags: ['c'],
    private: false,
  };
  await site.ok('patch', paths.lamp, { description: 'A first try' });
  await site.ok('patch', paths.lamp, { ...edits, description: 'Ours' });
  await site.ok('patch', paths.shade, { description: 'Ours', tags: ['c'] });
  await site.delete(paths.bulb).expect(204);
  await upgrade();

  expect((await send(site, 'roadmap', 'plan.csv', file('in-progress', 'high'))).entries).toMatchObject([
    { outcome: 'updated', changes: ['priority'], overwritten: [] },
    { outcome: 'unchanged', kept: ['tags', 'description'] },
    { outcome: 'unchanged', kept: ['removed'] },
  ]);
  expect(await site.ok('get', paths.lamp)).toMatchObject({ ...edits, description: 'Ours', priority: 'high' });
});

test('a deleted changelog entry stays deleted', async () => {
  const site = await copper.site();
  const text = '## 1.1.0 - 2026-03-10\n\nShades\n\n## 1.0.0 - 2026-02-01\n\nLamps';
  await send(site, 'changelog', 'CHANGELOG.md', text);
  const [before, after] = await site.list('/changelog-entries');
  await site.delete(`/changelog-entries/${before.id}`).expect(204);
  await upgrade();
  await site.delete(`/changelog-entries/${after.id}`).expect(204);
  expect(await send(site, 'changelog', 'CHANGELOG.md', text)).toMatchObject({ created: 0, kept: 2 });
});

test('people keep the fields that were edited after an import', async () => {
  const site = await copper.site();
  const file = (name) => `email,name,plan\ntypo@example.com,Ay,free\nb@example.com,${name},free`;
  await send(site, 'people', 'people.csv', file('Bee'));
  const [{ id }] = await site.list('/people?email=typo@example.com');
  const edits = { email: 'a@example.com', name: 'Ay Example', properties: { plan: 'pro' } };
  await site.ok('patch', `/people/${id}`, edits);
  await upgrade();
  expect(await send(site, 'people', 'people.csv', file('Bee Example'))).toMatchObject({
    created: 0,
    updated: 1,
    kept: 1,
  });
  expect(await site.ok('get', `/people/${id}`)).toMatchObject(edits);
});
