import { randomUUID } from 'node:crypto';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Copper } from './copper.js';
import { scratchFolder } from './processes.js';
import { createDatabase } from './postgres.js';

const [{ restoreBackup }, { migrate }, { readEnvironment }] = await Promise.all(
  ['backup/restore-backup', 'platform/database/migrate', 'platform/config/environment'].map(importBuilt),
);

export function recordOf(release) {
  const backup = readFileSync(`test/releases/${release}/backup.txt`, 'utf8');
  const expected = JSON.parse(readFileSync(`test/releases/${release}/expected.json`, 'utf8'));
  return { backup, header: JSON.parse(backup.split('\n', 1)[0]), ...expected };
}

/** Restores a release's data and runs 0.2.0's migrations on it. `prepare` then adds rows, before today's server starts. */
export function useUpgraded(release, prepare) {
  const { backup, header, login, sitePath } = recordOf(release);
  const copper = new Copper({
    COPPER_ENCRYPTION_KEYS: header.encryptionKeys.join(),
    COPPER_JWT_SECRET: header.jwtSecret,
  });
  const [, teamId, siteId] = /teams\/(.+)\/sites\/(.+)/.exec(sitePath);
  const upgraded = { copper, teamId, siteId };

  /** Inserts a copy of one of the table's rows, with some columns replaced. Gives its id. */
  async function copy(table, changes) {
    const row = { id: randomUUID(), ...changes };
    await copper.database.query(
      `INSERT INTO ${table} SELECT (jsonb_populate_record(stored, $1)).* FROM ${table} stored LIMIT 1`,
      [row],
    );
    return row.id;
  }

  beforeAll(async () => {
    const file = join(scratchFolder(), 'backup');
    const folder = scratchFolder();
    writeFileSync(file, gzipSync(backup));
    for (const { name } of recordOf('0.2.0').header.migrations)
      cpSync(join('prisma/migrations', name), join(folder, name), { recursive: true });
    copper.database = await createDatabase('');
    await restoreBackup(readEnvironment({ ...copper.variables, DATABASE_URL: copper.database.url }), file);
    await migrate(copper.database.url, { info() {} }, folder);
    await prepare({ ...upgraded, copy });
    await migrate(copper.database.url, { info() {} });
    // Without a worker nothing is fetched or sent to the backup's addresses.
    await copper.start({ COPPER_ROLE: 'api' });
    await (
      await copper.service('sites/site-upgrade.service', 'SiteUpgradeService')
    ).upgrade({ teamId, siteId });
    const api = copper.api.as((await copper.api.ok('post', '/api/v1/auth/login', login)).token);
    Object.assign(upgraded, { api, site: api.below(sitePath), team: api.below(`/api/v1/teams/${teamId}`) });
  });
  afterAll(() => copper.stop().then(() => copper.database.drop()));
  return upgraded;
}
