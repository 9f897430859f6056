import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { clientFor } from '../support/client.js';
import { createDatabase, poolFor } from '../support/postgres.js';
import { afterProcesses, runCli, scratchFolder, serve } from '../support/processes.js';
import { until } from '../support/until.js';

test('an upgrade from 0.1.0 shows its progress, and goes on after a kill in the middle of moving the runs', async () => {
  const backup = readFileSync('test/releases/0.1.0/backup.txt', 'utf8');
  const { apiKey, sitePath, replies } = JSON.parse(readFileSync('test/releases/0.1.0/expected.json', 'utf8'));
  const header = JSON.parse(backup.split('\n', 1)[0]);
  const database = await createDatabase('');
  const pool = poolFor(database.url);
  afterProcesses(() => pool.end().then(database.drop));
  const env = {
    DATABASE_URL: database.url,
    COPPER_ENCRYPTION_KEYS: header.encryptionKeys.join(),
    COPPER_JWT_SECRET: header.jwtSecret,
    // Nothing may be fetched or sent, because the addresses in the backup are not this test's.
    COPPER_ROLE: 'api',
  };
  const file = join(scratchFolder(), 'backup');
  writeFileSync(file, gzipSync(backup));
  expect(await runCli(['restore', file], env)).toMatchObject({ code: 0 });

  // A reader of the runs stops the migration just before it empties their table.
  const reader = await pool.connect();
  await reader.query('BEGIN; SELECT FROM sync_runs');
  const killed = serve(env);
  await until(() => /sync_reports.*"step":"(\d+) of \d+".*still applying a migration/.test(killed.stderr));
  await killed.stop('SIGKILL');
  reader.release(true);

  const api = clientFor(await serve(env).ready(), apiKey);
  const runs = replies[`${sitePath}/sync-runs`];
  expect(runs.data.length).toBeGreaterThan(1);
  expect(await api.read(`${sitePath}/sync-runs`)).toMatchObject(runs);
});
