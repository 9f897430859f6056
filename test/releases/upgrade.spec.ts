// What happens to data that 0.1.0 read wrongly. The rows are put into its schema as it would have stored them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { Copper } from '../support/copper.js';
import { page, zip } from '../support/files.js';
import { createDatabase } from '../support/postgres.js';
import { scratchFolder } from '../support/processes.js';

const [{ restoreBackup }, { migrate }, { readEnvironment }] = await Promise.all(
  ['backup/restore-backup', 'platform/database/migrate', 'platform/config/environment'].map(importBuilt),
);

const backup = readFileSync('test/releases/0.1.0/backup.txt', 'utf8');
const { login, sitePath } = JSON.parse(readFileSync('test/releases/0.1.0/expected.json', 'utf8'));
const header = JSON.parse(backup.split('\n', 1)[0]);
const copper = new Copper({
  COPPER_ENCRYPTION_KEYS: header.encryptionKeys.join(),
  COPPER_JWT_SECRET: header.jwtSecret,
});
const NOTION_ID = 'a'.repeat(32);
let site;

async function insertItem({ slug, title, source = 'manual', importedTitle = title, description = '' }) {
  await copper.database.query(
    `WITH item AS (
      INSERT INTO roadmap_items (id, team_id, site_id, source, slug, title, status, tags, summary, description, tasks_total,
        tasks_completed, sort_title, search_text, search_signature, content_hash, version, created_at, updated_at)
      SELECT gen_random_uuid(), team_id, site_id, $1, $2, $3, 'paused', '{}', $4, $4, 0, 0, '', lower($3), search_signature, '', 1, now(), now()
      FROM roadmap_items WHERE source = 'synced' LIMIT 1 RETURNING team_id, site_id, id
    )
    INSERT INTO roadmap_changes (id, team_id, site_id, item_id, version, kind, fields, actor_type, actor_id, via, created_at)
    SELECT gen_random_uuid(), team_id, site_id, id, 1, 'created', $5, 'user', id, $6, now() FROM item`,
    [
      source,
      slug,
      title,
      description,
      JSON.stringify([{ field: 'title', from: null, to: importedTitle }]),
      source === 'manual' ? 'import' : 'sync',
    ],
  );
}

beforeAll(async () => {
  const file = join(scratchFolder(), 'backup');
  writeFileSync(file, gzipSync(backup));
  copper.database = await createDatabase('');
  await restoreBackup(readEnvironment({ ...copper.variables, DATABASE_URL: copper.database.url }), file);

  await insertItem({ source: 'synced', slug: 'secret', title: 'Secret café' });
  await insertItem({ slug: 'index', title: 'Saved carts' });
  await insertItem({ slug: 'old-name', title: 'Renamed by hand', importedTitle: 'Old name' });
  await insertItem({ slug: 'a-customer', title: 'A customer' });
  await insertItem({ slug: 'write-docs', title: 'Write docs' });
  await insertItem({ slug: `Maps ${NOTION_ID}`, title: 'Maps' });
  await insertItem({ slug: 'maps', title: 'Maps' });
  await insertItem({ slug: 'other', title: 'Other' });
  await insertItem({ slug: 'toml', title: 'toml' });
  const modules = { roadmaps: [{ slug: 'secret', title: 'Secret café', draft: true }] };
  await copper.database.query('UPDATE snapshots SET packed_modules = $1', [
    brotliCompressSync(JSON.stringify(modules)),
  ]);
  await copper.database.query("UPDATE blog_articles SET search_text = 'crème brûlée'");
  await copper.database.query("UPDATE feedback SET search_text = 'crème brûlée'");
  await copper.database.query(`
    INSERT INTO feedback (id, team_id, site_id, visitor_key, title, description, category, status, priority, search_text, version, created_at, updated_at)
    SELECT gen_random_uuid(), team_id, site_id, visitor_key, 'Older', '', category, 'closed', priority, '', 1, created_at - interval '1 day', updated_at
    FROM feedback`);
  // Nothing may be fetched or sent, because the addresses in the backup are not this test's.
  await copper.database.query(
    'UPDATE integrations SET enabled = false, next_sync_at = NULL; DELETE FROM webhooks',
  );

  await migrate(copper.database.url, { info() {} });
  await copper.start();
  site = copper.api.as((await copper.api.ok('post', '/api/v1/auth/login', login)).token).below(sitePath);
});
afterAll(() => copper.stop().then(() => copper.database.drop()));

test("an endpoint's draft is private without a sync, and search finds what was stored", async () => {
  expect(await site.list('/roadmap-items?private=true')).toMatchObject([{ slug: 'secret' }]);
  expect(await site.list('/roadmap-items?q=carts+saved')).toMatchObject([{ slug: 'index' }]);
  expect(await site.list('/blog/articles?q=brulee+creme')).not.toEqual([]);
  expect(await site.list('/feedback?q=brulee+creme')).not.toEqual([]);
});

test('visitors and subscribers have become people, who keep what they did', async () => {
  const [subscriber] = await site.list('/portal/subscriptions');
  expect(await site.list(`/people?q=${subscriber.email}`)).toMatchObject([
    { emailVerified: true, anonymous: false },
  ]);

  const [{ personId }] = await site.list('/feedback');
  const types = (await site.list(`/people/${personId}/activity`)).map(({ type }) => type);
  expect(types.sort()).toEqual(['feedback', 'feedback', 'reply', 'view', 'vote']);
  const keys = await copper.database.query('SELECT visitor_key AS key FROM people WHERE anonymous');
  expect(keys.map(({ key }) => backup.includes(key))).toEqual([true, true]);
  expect(await site.read('/portal')).toMatchObject({ ideas: 'off', comments: 'off', access: 'public' });
});

test('threads are numbered by age, and a new one gets the next number', async () => {
  await site.ok('put', '/helpdesk', { enabled: true });
  await site.ok('post', '/feedback', { message: 'New' });
  const threads = (await site.list('/feedback')).sort((a, b) => a.number - b.number);
  expect(threads).toMatchObject([
    { number: 1, title: 'Older', firstResponse: { metAt: null } },
    { number: 2, title: 'Help', firstResponse: { metAt: '2026-12-21T03:33:26.095Z' } },
    { number: 3, title: 'New' },
  ]);
});

test.each([
  [
    'site.zip',
    zip({ 'wrap/index.md': page('Gift wrap'), 'carts/index.md': page('Saved carts') }),
    { wrap: 'created', carts: 'updated' },
  ],
  ['a.csv', 'title\nOld name', { 'old-name': 'updated' }],
  ['asks.csv', 'Name,Feature\nA customer,Wish lists', { 'wish-lists': 'updated' }],
  [
    'Jira.csv',
    'Summary,Issue key,Status\nWrite docs,A-1,Done\nWrite docs,A-2,Done',
    { 'write-docs': 'updated', 'write-docs-2': 'created' },
  ],
  [
    'Notion.zip',
    zip({ [`Plan ${NOTION_ID}.csv`]: 'Name,Status\nMaps,Done', [`Plan/Maps ${NOTION_ID}.md`]: '# Maps' }),
    { maps: 'updated' },
  ],
  ['other.md', page('Another item', 'slug: another\n'), { another: 'created' }],
  ['toml.md', '+++\ntitle = "Lamps"\nslug = "lamps"\n+++', { lamps: 'updated' }],
])('%s finds the item that 0.1.0 made of it, and no other', async (name, bytes, outcomes) => {
  const upload = async () =>
    (await site.post('/roadmap-imports').attach('files', Buffer.from(bytes), name).expect(200)).body;
  expect(Object.fromEntries((await upload()).entries.map(({ slug, outcome }) => [slug, outcome]))).toEqual(
    outcomes,
  );
  expect(await upload()).toMatchObject({ created: 0, updated: 0, skipped: 0 });
});
