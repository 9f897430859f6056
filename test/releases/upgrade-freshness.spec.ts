// 0.2.0 took a reply of invalid modules for a success. The rows are changed as such a sync would have changed them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Copper } from '../support/copper.js';
import { createDatabase } from '../support/postgres.js';
import { scratchFolder } from '../support/processes.js';

const [{ restoreBackup }, { migrate }, { readEnvironment }] = await Promise.all(
  ['backup/restore-backup', 'platform/database/migrate', 'platform/config/environment'].map(importBuilt),
);

test('each module is as old as its latest readable snapshot, and so is the last success', async () => {
  const backup = readFileSync('test/releases/0.2.0/backup.txt', 'utf8');
  const { login, sitePath } = JSON.parse(readFileSync('test/releases/0.2.0/expected.json', 'utf8'));
  const { encryptionKeys, jwtSecret } = JSON.parse(backup.split('\n', 1)[0]);
  const copper = new Copper({ COPPER_ENCRYPTION_KEYS: encryptionKeys.join(), COPPER_JWT_SECRET: jwtSecret });
  const file = join(scratchFolder(), 'backup');
  writeFileSync(file, gzipSync(backup));
  const database = (copper.database = await createDatabase(''));
  await restoreBackup(readEnvironment({ ...copper.variables, DATABASE_URL: database.url }), file);
  await database.query(`
    UPDATE integrations SET last_success_at = now(),
      last_reading = '{"modules": {"roadmaps": {"status": "invalid"}, "blog": {"status": "absent"}}}'`);

  await migrate(database.url, { info() {} });
  await copper.start({ COPPER_ROLE: 'api' });
  try {
    const { token } = await copper.api.ok('post', '/api/v1/auth/login', login);
    const site = copper.api.as(token).below(sitePath);
    const [withoutBlog, withBlog] = await site.list('/snapshots');
    expect([withoutBlog.readableModules, withBlog.readableModules]).toEqual([
      ['roadmaps'],
      ['roadmaps', 'blog'],
    ]);
    expect(await site.read()).toMatchObject({
      lastSuccessAt: withoutBlog.fetchedAt,
      modules: { roadmaps: { syncedAt: withoutBlog.fetchedAt }, blog: { syncedAt: withBlog.fetchedAt } },
    });
  } finally {
    await copper.stop();
    await database.drop();
  }
});
