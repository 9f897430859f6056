import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDatabase } from '../support/postgres.js';
import { scratchFolder } from '../support/processes.js';

const { migrate } = await importBuilt('platform/database/migrate');
const log = { info() {}, warn() {} };
const NAMES = readdirSync('prisma/migrations').filter((name) => /^\d/.test(name));

let database;
afterEach(() => database.drop());

function migrationsWith(name, sql) {
  const folder = scratchFolder();
  cpSync('prisma/migrations', folder, { recursive: true });
  mkdirSync(join(folder, name), { recursive: true });
  writeFileSync(join(folder, name, 'migration.sql'), sql);
  return folder;
}

test('three servers that start at once apply each migration once, and record it as Prisma does', async () => {
  database = await createDatabase('');
  await Promise.all([1, 2, 3].map(() => migrate(database.url, log)));

  const checksumOf = (name) =>
    createHash('sha256')
      .update(readFileSync(`prisma/migrations/${name}/migration.sql`))
      .digest('hex');
  expect(
    await database.query(
      'SELECT migration_name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1',
    ),
  ).toEqual(NAMES.map((name) => ({ migration_name: name, checksum: checksumOf(name) })));
});

test("a webhook's Retry-After wait that 0.1.0 stored as a claim still holds after the upgrade", async () => {
  database = await createDatabase('');
  const released = scratchFolder();
  for (const name of NAMES.slice(0, 2))
    cpSync(`prisma/migrations/${name}`, join(released, name), { recursive: true });
  await migrate(database.url, log, released);
  await database.query(`
    INSERT INTO teams (id, slug, name, created_at) VALUES (gen_random_uuid(), 'a', 'A', now());
    INSERT INTO webhooks (team_id, id, url, encrypted_url, encrypted_secret, format, enabled, claim_id, claim_expires_at, created_at, updated_at)
    SELECT id, gen_random_uuid(), '', '', '', 'standard', true, claim, '2030-01-01T00:00Z', '2020-01-01T00:00Z', now()
    FROM teams, unnest(ARRAY[NULL, gen_random_uuid()]) claim`);
  await migrate(database.url, log);

  expect(await database.query('SELECT next_turn_at, claim_id FROM webhooks ORDER BY 1')).toEqual([
    { next_turn_at: new Date('2020-01-01'), claim_id: null },
    { next_turn_at: new Date('2030-01-01'), claim_id: null },
  ]);
});

test('a migration that fails leaves nothing behind', async () => {
  database = await createDatabase();
  await expect(
    migrate(database.url, log, migrationsWith('9_broken', 'CREATE TABLE half (); SELECT 1 / 0')),
  ).rejects.toThrow('division');
  expect(await database.query("SELECT to_regclass('half')")).toEqual([{ to_regclass: null }]);
  await migrate(database.url, log);
});

test('an edited migration, and a database from a later version, are refused', async () => {
  database = await createDatabase();
  await expect(migrate(database.url, log, migrationsWith(NAMES[0], '-- edited'))).rejects.toThrow(
    'was edited',
  );
  await migrate(database.url, log, migrationsWith('9_later', 'SELECT 1'));
  await expect(migrate(database.url, log)).rejects.toThrow('Upgrade Copper');
});

test('a database that is not UTF-8 is refused', async () => {
  database = await createDatabase("TEMPLATE template0 ENCODING 'SQL_ASCII' LOCALE_PROVIDER libc LOCALE 'C'");
  await expect(migrate(database.url, log)).rejects.toThrow("ENCODING 'UTF8'");
});
