import { randomUUID } from 'node:crypto';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Copper, newKey } from '../support/copper.js';
import { createDatabase } from '../support/postgres.js';
import { scratchFolder } from '../support/processes.js';
import { createTenant } from '../support/tenant.js';

const { migrate } = await importBuilt('platform/database/migrate');
const { readMigrations, tablesOf } = await importBuilt('platform/database/migration-history');
const { TABLES } = await importBuilt('platform/features/declarations');
const { readEnvironment } = await importBuilt('platform/config/environment');
const { writeBackup } = await importBuilt('backup/write-backup');
const { restoreBackup } = await importBuilt('backup/restore-backup');

const log = { info() {} };
const SECRETS = { COPPER_ENCRYPTION_KEYS: newKey(), COPPER_JWT_SECRET: newKey() };
const settingsFor = (DATABASE_URL) => readEnvironment({ ...SECRETS, DATABASE_URL });

let database;
beforeEach(async () => (database = await createDatabase('')));
afterEach(() => database.drop());

const urlWith = (parts) => Object.assign(new URL(database.url), parts).href;
const tablesIn = async (schema) =>
  (await database.query('SELECT tablename FROM pg_tables WHERE schemaname = $1 ORDER BY 1', [schema])).map(
    ({ tablename }) => tablename,
  );

function migrateAsFirstRelease(url) {
  const folder = scratchFolder();
  for (const name of readdirSync('prisma/migrations').slice(0, 2))
    cpSync(`prisma/migrations/${name}`, join(folder, name), { recursive: true });
  return migrate(url, log, folder);
}

test("the migrations' tables, which a backup takes, are the declared ones", async () => {
  expect([...tablesOf(await readMigrations())].sort()).toEqual(Object.keys(TABLES).sort());
});

test.each([
  ['?schema=', 'My Copper', `schema=${encodeURIComponent('My Copper')}`],
  ['a search_path in the URL', 'roadmaps', `options=${encodeURIComponent('-c search_path=roadmaps,public')}`],
  ["the database's search_path", 'roadmaps', ''],
])('with %s, every feature, the backup and the restore keep to that schema', async (_, schema, search) => {
  await database.query(`
    CREATE SCHEMA roadmaps;
    CREATE TABLE users AS SELECT 'theirs' AS name;
    CREATE TABLE rate_limits (); CREATE TABLE _prisma_migrations AS SELECT 'theirs' AS migration_name`);
  if (!search)
    await database.administer(`ALTER DATABASE ${database.name} SET search_path = roadmaps, public`);
  const url = urlWith({ search });
  await migrate(url, log);
  const copper = Object.assign(new Copper({ ...SECRETS, COPPER_RATE_LIMITS: 'on' }), {
    database: { ...database, url },
  });
  await copper.start();
  const { site } = await createTenant(copper);
  await copper.runCleanup();
  await site.team.read('/export');
  const items = await site.items();
  await copper.stop();
  expect(copper.logs.filter(({ level }) => level === 'error')).toEqual([]);
  expect(await tablesIn(schema)).toEqual(expect.arrayContaining(Object.keys(TABLES)));

  const file = join(scratchFolder(), 'b.gz');
  await writeBackup(settingsFor(url), file);
  const restored = urlWith({ search: 'schema=restored' });
  await restoreBackup(settingsFor(restored), file);
  await copper.start({ DATABASE_URL: restored });
  expect([items.length > 0, await site.items()]).toEqual([true, items]);
  await copper.stop();

  expect(await tablesIn('public')).toEqual(['_prisma_migrations', 'rate_limits', 'users']);
  expect(await database.query('SELECT * FROM public.users')).toEqual([{ name: 'theirs' }]);
});

test("a backup of an earlier version's database takes no other program's table", async () => {
  const file = join(scratchFolder(), 'b.gz');
  await database.query("CREATE TABLE orders AS SELECT 'theirs' AS name");
  await expect(writeBackup(settingsFor(database.url), file)).rejects.toThrow("none of Copper's tables");
  await migrateAsFirstRelease(database.url);
  await writeBackup(settingsFor(database.url), file);
  expect(gunzipSync(readFileSync(file)).toString()).not.toMatch(/orders|theirs/);
});

test('data that 0.1.0 put into public despite ?schema= is not mistaken for an empty installation', async () => {
  await migrateAsFirstRelease(database.url);
  const url = urlWith({ search: 'schema=copper' });
  await expect(migrate(url, log)).rejects.toThrow("Copper's data is in the schema public");
  await migrate(urlWith({ search: 'schema=public' }), log);
  await migrate(url, log);
});

describe('the cause is named for', () => {
  const role = `copper_test_${randomUUID().slice(0, 8)}`;
  const asRole = (parts = {}) => urlWith({ username: role, password: 'right', ...parts });
  beforeAll(async () => {
    const scratch = await createDatabase('');
    await scratch.query(`CREATE ROLE ${role} LOGIN PASSWORD 'right'`);
    await scratch.drop();
  });
  afterAll(() => database.administer(`DROP ROLE ${role}`));

  test.each([
    ['a wrong password', '', { password: 'hunter22' }, 'the password is wrong'],
    ['no password', '', { password: '' }, 'none is given'],
    ['a missing database', '', { pathname: 'no_such' }, 'The database does not exist'],
    ['no right to connect', 'REVOKE CONNECT ON DATABASE $db FROM PUBLIC', {}, 'Grant it CONNECT'],
    ['no right to create tables', '', {}, 'permission denied for schema public'],
    ['no right to create the schema', '', { search: 'schema=own' }, 'CREATE on the database'],
    ['no right to use the schema', 'CREATE SCHEMA own', { search: 'schema=own' }, 'has the right to use'],
    ['a search_path without a schema', '', { search: 'options=-csearch_path%3Dnone' }, 'search_path (none)'],
    [
      'a quote in the schema',
      'GRANT CREATE ON DATABASE $db TO PUBLIC',
      { search: 'schema=a%22b' },
      'double quote',
    ],
    ['a read-only database', 'ALTER DATABASE $db SET default_transaction_read_only = on', {}, 'read-only'],
  ])('%s', async (_, setup, parts, cause) => {
    await database.query(setup.replace('$db', database.name));
    await expect(migrate(asRole(parts), log)).rejects.toThrow(cause);
  });

  test('tables that belong to another user', async () => {
    await migrate(database.url, log);
    await database.query(
      `GRANT ALL ON SCHEMA public TO ${role}; GRANT SELECT ON ALL TABLES IN SCHEMA public TO ${role}`,
    );
    await expect(migrate(asRole(), log)).rejects.toThrow('lacks the right to INSERT on the table');
  });

  test.each([
    ['CREATE TABLE users ()', 'Another program uses a name'],
    [
      "CREATE TABLE _prisma_migrations AS SELECT '1_shop' AS migration_name",
      'another program, such as 1_shop',
    ],
  ])('another program in the same schema: %s', async (setup, cause) => {
    await database.query(setup);
    await expect(migrate(database.url, log)).rejects.toThrow(cause);
  });
});
