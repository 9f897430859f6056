import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { clientFor } from '../support/client.js';
import { Copper, newKey, useCopper } from '../support/copper.js';
import { createDatabase } from '../support/postgres.js';
import { runCli, scratchFolder, serve } from '../support/processes.js';
import { anItem, withItems } from '../support/replies.js';
import { until } from '../support/until.js';
import { createTenant } from '../support/tenant.js';

const AWKWARD = 'A\ttab, \\N, a line\n\\.\nof its own, \u2028 and 🦊';

test('a backup of a running server, restored to a new folder, keeps the session and syncs with the stored token', async () => {
  const original = scratchFolder();
  const restored = join(scratchFolder(), 'new');
  const file = join(scratchFolder(), 'b.gz');
  const start = (folder) => serve({ COPPER_DATA_DIR: folder, COPPER_ALLOWED_NETWORKS: '127.0.0.1' });
  const first = start(original);
  const copper = Object.assign(new Copper({}), { url: await first.ready() });
  const site = await copper.site(withItems(anItem({ description: AWKWARD })), {
    authMode: 'bearer',
    token: 'kept-token',
  });
  await site.sync();

  expect(await runCli(['backup', file], { COPPER_DATA_DIR: original })).toMatchObject({ code: 0 });
  expect(statSync(file).mode & 0o777).toBe(0o600);
  await first.stop();
  expect(await runCli(['restore', file], { COPPER_DATA_DIR: original })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('already holds a database'),
  });

  const cut = `${file}.cut`;
  writeFileSync(cut, gzipSync(gunzipSync(readFileSync(file)).subarray(0, -10)));
  expect((await runCli(['restore', cut], { COPPER_DATA_DIR: restored })).stderr).toMatch(
    /^Nothing was restored.*damaged/,
  );
  expect(readdirSync(restored)).toEqual([]);

  expect(await runCli(['restore', file], { COPPER_DATA_DIR: restored })).toMatchObject({ code: 0 });
  const again = clientFor(await start(restored).ready(), site.token, site.path);
  expect(await again.ok('post', '/sync')).toMatchObject({ status: 'succeeded', changed: false });
  expect(site.endpoint.requests.map(({ headers }) => headers.authorization)).toEqual(
    Array(2).fill('Bearer kept-token'),
  );
  expect(await again.list('/roadmap-items')).toMatchObject([{ summary: AWKWARD }]);
}, 120_000);

test('a restore adds no value to an enum, which Postgres 15 and 16 would refuse rows for, and makes the same enums', async () => {
  const { withEnumsCreatedWhole } = await importBuilt('backup/enum-values');
  const { createHistoryTable, readMigrations } = await importBuilt('platform/database/migration-history');
  const statements = withEnumsCreatedWhole(await readMigrations())
    .map(({ sql }) => sql)
    .join('\n');
  expect(statements).not.toMatch(/ADD VALUE/i);

  const databases = [await createDatabase(), await createDatabase('')];
  await createHistoryTable(databases[1]);
  await databases[1].query(statements);
  const enums = 'SELECT enumtypid::regtype::text, enumlabel FROM pg_enum ORDER BY 1, enumsortorder';
  const [migrated, restored] = await Promise.all(
    databases.map(({ query, drop }) => query(enums).finally(drop)),
  );
  expect(restored).toEqual(migrated);
});

describe('with DATABASE_URL', () => {
  const copper = useCopper();
  const file = join(scratchFolder(), 'b.gz');
  let empty;
  let writeBackup;
  let restoreBackup;
  let readEnvironment;

  const settingsFor = ({ url }, overrides = {}) =>
    readEnvironment({ ...copper.variables, DATABASE_URL: url, ...overrides });
  const rowsOf = async (database) =>
    Object.entries(await Object.assign(new Copper({}), { database }).dump()).filter(
      ([table]) => table !== '_prisma_migrations',
    );

  beforeAll(async () => {
    ({ writeBackup } = await importBuilt('backup/write-backup'));
    ({ restoreBackup } = await importBuilt('backup/restore-backup'));
    ({ readEnvironment } = await importBuilt('platform/config/environment'));
    await (await createTenant(copper)).site.addItem({ title: 'Awkward', description: AWKWARD });
    await until(async () => (await copper.dump()).outgoing_mails === null);
    await copper.restart({ COPPER_ROLE: 'api' });
    await copper.database.query('CREATE TABLE of_another_program ()');
    await writeBackup(settingsFor(copper.database), file);
    await copper.database.query('DROP TABLE of_another_program');
    empty = await createDatabase('');
  });
  afterAll(() => empty.drop());

  const edited = (from, to) => (bytes) => gzipSync(gunzipSync(bytes).toString().replace(from, to));
  test.each([
    ['empty', () => '', /damaged, or is no Copper backup/],
    ['not gzip', () => 'text', /damaged, or is no Copper backup/],
    ['another gzip', () => gzipSync('{}\n'), /no valid header/],
    ['cut in half', (bytes) => bytes.subarray(0, bytes.length / 2), /damaged/],
    [
      'with a wrong checksum',
      (bytes) => Buffer.from(bytes).fill(0, bytes.length - 8, bytes.length - 4),
      /damaged/,
    ],
    ['longer than its tables', edited(/$/, 'another line\n'), /goes on after its last table/],
    ['with a broken row', edited('\tmanual\t', '\tother\t'), /Postgres refused/],
    ['of a later format', edited('"version":1', '"version":2'), /later version/],
    ['of a later schema', edited('_initial', '_later'), /which this version lacks/],
  ])('a file that is %s is refused, and leaves nothing', async (_, change, message) => {
    writeFileSync(`${file}.bad`, change(readFileSync(file)));
    await expect(restoreBackup(settingsFor(empty), `${file}.bad`)).rejects.toThrow(message);
    expect(await empty.query("SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
  });

  test('a database in use, missing keys and a missing file are refused', async () => {
    await expect(restoreBackup(settingsFor(copper.database), file)).rejects.toThrow(
      "already has Copper's tables",
    );
    await expect(
      restoreBackup(settingsFor(empty, { COPPER_ENCRYPTION_KEYS: newKey() }), file),
    ).rejects.toThrow('lacks a key');
    await expect(restoreBackup(settingsFor(empty), `${file}.none`)).rejects.toThrow(
      'cannot be read (ENOENT)',
    );
  });

  test('a backup overwrites nothing, and one that fails leaves no file', async () => {
    const settings = settingsFor(copper.database);
    const folder = scratchFolder();
    await expect(writeBackup(settings, file)).rejects.toThrow('exists');
    await expect(writeBackup(settings, join(folder, 'none/b.gz'))).rejects.toThrow('ENOENT');
    await expect(
      writeBackup(settings, join(folder, 'b.gz'), { signal: AbortSignal.abort() }),
    ).rejects.toThrow('No backup was written');
    expect([readdirSync(folder), existsSync(file)]).toEqual([[], true]);
  });

  test('an encrypted backup shows no key, and is restored only whole and with its passphrase', async () => {
    const target = await createDatabase('');
    const encrypted = join(scratchFolder(), 'b.age');
    const restore = (passphrase, path = encrypted) =>
      restoreBackup(settingsFor(target), path, { passphrase });
    const run = (args, { url }, env, input?) =>
      runCli(args, { ...copper.variables, DATABASE_URL: url, ...env }, { input, isLongLived: true });
    expect(
      await run(['backup', encrypted, '--passphrase-file', '-'], copper.database, {}, 'two wörds\r\n'),
    ).toMatchObject({ code: 0, stdout: expect.stringContaining('It is encrypted') });
    const bytes = readFileSync(encrypted);
    expect(bytes.toString('latin1')).toMatch(/^age-encryption\.org\/v1\n-> scrypt /);

    writeFileSync(`${encrypted}.cut`, bytes.subarray(0, -1));
    await expect(restore(undefined)).rejects.toThrow('is encrypted');
    await expect(restore('other')).rejects.toThrow('passphrase is wrong');
    await expect(restore('two wörds', `${encrypted}.cut`)).rejects.toThrow('is damaged');
    expect((await run(['restore', encrypted], target, { COPPER_BACKUP_PASSPHRASE: 'two wörds' })).code).toBe(
      0,
    );
    expect(await rowsOf(target)).toEqual(await rowsOf(copper.database));
    await target.drop();
  });

  test("a restore leaves another program's table alone, also if the backup names it", async () => {
    const shared = await createDatabase('');
    await shared.query('CREATE TABLE orders (id int)');
    const withOrders = edited(/"tables":\[(.*\n)/, '"tables":[{"name":"orders","columns":["id"]},$17\n\\.\n');
    writeFileSync(`${file}.orders`, withOrders(readFileSync(file)));
    await restoreBackup(settingsFor(shared), `${file}.orders`);
    expect(
      await shared.query(
        "SELECT reltuples, (SELECT count(*) FROM orders) FROM pg_class WHERE relname = 'orders'",
      ),
    ).toEqual([{ reltuples: -1, count: '0' }]);
    await shared.drop();
  });

  test('every row of every declared table comes back as it was, and no other table does', async () => {
    await restoreBackup(settingsFor(empty), file);
    expect(await rowsOf(empty)).toEqual(await rowsOf(copper.database));
    // A backup holds no sequence's position.
    expect(await empty.query("SELECT FROM pg_sequences WHERE schemaname = 'public'")).toEqual([]);
  });
});
