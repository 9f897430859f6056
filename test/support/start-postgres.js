import { randomUUID } from 'node:crypto';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Cluster } from '../../dist/platform/database/embedded/cluster.js';
import { migrate } from '../../dist/platform/database/migrate.js';
import { createLogger } from '../../dist/platform/logger.js';
import { query, withDatabase } from './postgres.js';

/** Starts one Postgres, or uses TEST_DATABASE_URL, and migrates a template that each test file clones. */
export default async function startPostgres() {
  if (!process.env.TEST_DATABASE_URL) {
    const folder = await mkdtemp(join(tmpdir(), 'copper-test-'));
    const cluster = new Cluster(folder, process.env.COPPER_POSTGRES_BIN_DIR);
    globalThis.embeddedPostgres = { cluster, folder };
    process.env.TEST_DATABASE_URL = await cluster.start(randomUUID());
    // This cluster is thrown away. The tests that crash Postgres start one of their own.
    for (const setting of ['fsync', 'synchronous_commit', 'full_page_writes', 'jit'])
      await query(process.env.TEST_DATABASE_URL, `ALTER SYSTEM SET ${setting} = off`);
    await query(process.env.TEST_DATABASE_URL, 'SELECT pg_reload_conf()');
  }
  const template = (process.env.TEST_TEMPLATE = `copper_template_${process.pid}`);
  await query(process.env.TEST_DATABASE_URL, `CREATE DATABASE ${template}`);
  await migrate(withDatabase(template), createLogger('silent'));
}
