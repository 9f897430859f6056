// Roles belong to the whole cluster, which other test files share. So the API roles only ever become members of roles
// that have rights in this file's databases alone, or in a transaction that is rolled back.
import { randomUUID } from 'node:crypto';
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newKey } from '../support/copper.js';
import { createDatabase, poolFor, query } from '../support/postgres.js';
import { scratchFolder } from '../support/processes.js';

const { migrate } = await importBuilt('platform/database/migrate');
const { addPartitions } = await importBuilt('platform/database/partitions');
const { revokePublicAccess } = await importBuilt('platform/database/public-access');
const { withConnection } = await importBuilt('platform/database/with-connection');
const { readEnvironment } = await importBuilt('platform/config/environment');
const { writeBackup } = await importBuilt('backup/write-backup');
const { restoreBackup } = await importBuilt('backup/restore-backup');

const log = { info() {} };
const API_ROLES = ['anon', 'authenticated', 'service_role', 'anonymous'];
const [owner, reporter] = ['owner', 'reporter'].map((name) => `${name}_${randomUUID().slice(0, 8)}`);
const EVERYONE = `PUBLIC, ${API_ROLES}`;
const administer = (text) => query(process.env.TEST_DATABASE_URL, text);

const createdRoles = [];
beforeAll(async () => {
  const existing = (await administer('SELECT rolname FROM pg_roles')).map(({ rolname }) => rolname);
  createdRoles.push(owner, reporter, ...API_ROLES.filter((role) => !existing.includes(role)));
  for (const role of createdRoles) await administer(`CREATE ROLE ${role} NOINHERIT`);
  for (const role of [owner, reporter]) await administer(`ALTER ROLE ${role} LOGIN PASSWORD 'right'`);
});
afterAll(() => administer(`DROP ROLE ${createdRoles}`));

let database;
let url;
const urlFor = (username, search = '') =>
  Object.assign(new URL(database.url), { username, password: 'right', search }).href;

// As on Supabase, Copper's user is no superuser, and all that it creates is granted to the API roles.
beforeEach(async () => {
  database = await createDatabase('');
  url = urlFor(owner);
  await database.query(
    `GRANT ALL ON SCHEMA public TO ${owner}; GRANT CREATE ON DATABASE ${database.name} TO ${owner}`,
  );
  for (const kind of ['TABLES', 'SEQUENCES', 'FUNCTIONS'])
    await query(url, `ALTER DEFAULT PRIVILEGES GRANT ALL ON ${kind} TO ${EVERYONE}`);
});
afterEach(async () => {
  await database.drop();
  await administer(`REVOKE ${owner}, ${reporter} FROM anon`);
});

/** All that an API role can use in a schema, whoever has created it. */
async function openObjects(schema = 'public') {
  const rows = await database.query(
    `SELECT relname AS name FROM pg_class, unnest($1::name[]) role WHERE relnamespace = $2::regnamespace AND CASE
       WHEN relkind = 'S' THEN has_sequence_privilege(role, oid, 'USAGE, SELECT, UPDATE')
       WHEN relkind IN ('r', 'p', 'v', 'm') THEN has_table_privilege(role, oid, 'DELETE, TRUNCATE, TRIGGER')
         OR has_any_column_privilege(role, oid, 'SELECT, INSERT, UPDATE, REFERENCES') END
     UNION SELECT proname FROM pg_proc, unnest($1::name[]) role
     WHERE pronamespace = $2::regnamespace AND has_function_privilege(role, oid, 'EXECUTE') ORDER BY 1`,
    [API_ROLES, schema],
  );
  return rows.map(({ name }) => name);
}

function migrationsWith(...more) {
  const folder = scratchFolder();
  cpSync('prisma/migrations', folder, { recursive: true });
  for (const [index, sql] of more.entries()) {
    mkdirSync(join(folder, `9_${index}`));
    writeFileSync(join(folder, `9_${index}`, 'migration.sql'), sql);
  }
  return folder;
}

async function addMonth() {
  const pool = poolFor(url);
  expect(await addPartitions(pool, 'analytics_events', ['2031-05'])).toBe(true);
  await pool.end();
}

test("a new installation and its later partitions are closed, and another program's objects stay open", async () => {
  await query(url, 'CREATE TABLE orders (id serial); CREATE FUNCTION total() RETURNS int RETURN 1');
  await migrate(url, log, migrationsWith('CREATE TABLE "counted" (id serial)'));
  await addMonth();
  await query(url, 'CREATE TABLE later ()');
  expect(await openObjects()).toEqual(['later', 'orders', 'orders_id_seq', 'total']);
  await expect(query(database.url, 'SET ROLE anon; SELECT password_hash FROM users')).rejects.toThrow(
    'permission denied',
  );
});

test('each migration is closed as it commits, and a name that one wants is not taken from its program', async () => {
  await query(url, 'CREATE TABLE orders ()');
  await expect(migrate(url, log, migrationsWith('CREATE TABLE "orders" ()'))).rejects.toThrow(
    'Another program',
  );
  expect(await openObjects()).toEqual(['orders']);
});

test('the history is closed before the first migration', async () => {
  await query(url, 'CREATE TABLE users ()');
  await expect(migrate(url, log)).rejects.toThrow('Another program');
  expect(await openObjects()).toEqual(['users']);
});

test.each([
  ['a later release', readdirSync('prisma/migrations').slice(0, 2)],
  ['the same release', readdirSync('prisma/migrations')],
])("the start of %s closes existing tables, and leaves the operator's grants", async (_, names) => {
  const folder = scratchFolder();
  for (const name of names) cpSync(`prisma/migrations/${name}`, join(folder, name), { recursive: true });
  await migrate(url, log, folder);
  await query(
    url,
    `GRANT ALL ON ALL TABLES IN SCHEMA public TO ${EVERYONE}; GRANT ALL ON ALL FUNCTIONS IN SCHEMA public TO ${EVERYONE};
     REVOKE ALL ON users FROM ${EVERYONE}; GRANT SELECT (password_hash) ON users TO anon;
     GRANT SELECT ON teams TO ${reporter}`,
  );
  expect(await openObjects()).toEqual(expect.arrayContaining(['_prisma_migrations', 'teams', 'users']));
  await migrate(url, log);
  expect(await openObjects()).toEqual([]);
  expect(await query(urlFor(reporter), 'SELECT FROM teams')).toEqual([]);
});

test('a restored backup is closed before any server starts', async () => {
  const secrets = { COPPER_ENCRYPTION_KEYS: newKey(), COPPER_JWT_SECRET: newKey() };
  const file = join(scratchFolder(), 'b.gz');
  await migrate(url, log);
  await addMonth();
  await writeBackup(readEnvironment({ ...secrets, DATABASE_URL: url }), file);
  await restoreBackup(readEnvironment({ ...secrets, DATABASE_URL: urlFor(owner, 'schema=restored') }), file);
  expect(await database.query('SELECT FROM restored.analytics_events_2031_05')).toEqual([]);
  expect(await openObjects('restored')).toEqual([]);
});

describe('it refuses to start, and names the remedy, if', () => {
  test('an API role is a member of a role that would get the tables', async () => {
    await query(url, `ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO ${reporter}`);
    await administer(`GRANT ${reporter} TO anon`);
    await expect(migrate(url, log)).rejects.toThrow(`REVOKE ${reporter} FROM anon`);
    expect(await database.query("SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
  });

  test("an API role is a member of Copper's user", async () => {
    await migrate(url, log);
    await administer(`GRANT ${owner} TO anon`);
    await expect(migrate(url, log)).rejects.toThrow(`REVOKE ${owner} FROM anon`);
  });

  test('another role has made the grant, and all else is closed meanwhile', async () => {
    await migrate(url, log);
    await query(url, `GRANT SELECT ON users TO ${reporter} WITH GRANT OPTION; GRANT SELECT ON teams TO anon`);
    await query(urlFor(reporter), 'GRANT SELECT ON users TO anon');
    const remedy = 'REVOKE ALL ON TABLE users FROM anon';
    await expect(migrate(url, log)).rejects.toThrow(`Run as ${reporter}: ${remedy}`);
    expect(await openObjects()).toEqual(['users']);
    await query(urlFor(reporter), remedy);
    await migrate(url, log);
  });

  test("Copper's user does not own the table", async () => {
    await migrate(url, log);
    await query(
      url,
      `GRANT ALL ON ALL TABLES IN SCHEMA public TO ${reporter}; GRANT SELECT ON users TO PUBLIC`,
    );
    await expect(migrate(urlFor(reporter), log)).rejects.toThrow(
      `run as ${owner}: REVOKE ALL ON TABLE users FROM PUBLIC`,
    );
  });

  test.each([
    ['GRANT pg_read_all_data TO anon', 'REVOKE pg_read_all_data FROM anon'],
    ['ALTER ROLE anon SUPERUSER', 'the owner or a superuser'],
    ['ALTER TABLE orders OWNER TO anon', 'the owner or a superuser'],
  ])('an API role needs no grant after %s', async (setup, remedy) => {
    await withConnection(database.url, async (client) => {
      await client.query(`BEGIN; CREATE TABLE orders (); ${setup}`);
      await expect(revokePublicAccess(client, { tables: ['orders'], functions: [] })).rejects.toThrow(remedy);
    });
  });
});
