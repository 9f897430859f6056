import { randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Logger, runMigrations } from 'graphile-worker';
import type pg from 'pg';
import { sha256 } from '../hash.js';
import type { Log } from '../logger.js';
import { OperatorError } from '../operator-error.js';
import { packagePath } from '../package-info.js';
import { createPool } from './pool.js';

/** The lock that `prisma migrate` takes, so that the two never run at once either. */
const MIGRATION_LOCK = 72_707_369;
const OLDEST_POSTGRES = 15;

const CREATE_LEDGER = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

/**
 * Applies prisma/migrations and the job queue's schema. Prisma's own engine is a download from outside npm,
 * so this does its work and keeps its ledger.
 */
export async function migrate(
  databaseUrl: string,
  log: Pick<Log, 'info' | 'warn'>,
  folder = packagePath('prisma/migrations'),
): Promise<void> {
  const pool = createPool(databaseUrl, 2, log);
  let client: pg.PoolClient | undefined;
  try {
    client = await connect(pool);
    await checkServer(client);
    await client.query('SELECT pg_advisory_lock($1)', [MIGRATION_LOCK]);
    await client.query(CREATE_LEDGER);
    for (const migration of await pendingMigrations(client, folder)) {
      await apply(client, migration);
      log.info({ migration: migration.name }, 'applied a migration');
    }
    await runMigrations({ pgPool: pool, logger: new Logger(() => () => undefined) });
  } finally {
    // Closing the connection releases the lock, and rolls back a migration that failed.
    client?.release(true);
    await pool.end();
  }
}

async function connect(pool: pg.Pool): Promise<pg.PoolClient> {
  try {
    return await pool.connect();
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new OperatorError(`Cannot connect to the database (${message || code}). Check DATABASE_URL.`);
  }
}

async function checkServer(client: pg.PoolClient): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding",
  );
  const { major = 0, encoding } = rows[0] ?? {};
  if (major < OLDEST_POSTGRES) {
    throw new OperatorError(
      `DATABASE_URL names a Postgres ${major}, and Copper needs ${OLDEST_POSTGRES} or later.`,
    );
  }
  if (encoding !== 'UTF8') {
    throw new OperatorError(`DATABASE_URL names a database in ${encoding}. Create it with ENCODING 'UTF8'.`);
  }
}

interface Migration {
  name: string;
  sql: string;
}

async function pendingMigrations(client: pg.PoolClient, folder: string): Promise<Migration[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.flatMap((entry) => (entry.isDirectory() ? [entry.name] : [])).sort();
  const pending = new Map<string, string>();
  for (const name of names) pending.set(name, await readFile(join(folder, name, 'migration.sql'), 'utf8'));

  const { rows } = await client.query<{ name: string; checksum: string; finished: boolean }>(
    `SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
     FROM _prisma_migrations WHERE rolled_back_at IS NULL`,
  );
  for (const { name, checksum, finished } of rows) {
    const sql = pending.get(name);
    if (sql === undefined) {
      throw new OperatorError(
        `The database has the migration ${name}, which this version lacks. Upgrade Copper.`,
      );
    }
    if (!finished)
      throw new OperatorError(
        `The migration ${name} failed halfway. Mend it with \`prisma migrate resolve\`.`,
      );
    if (sha256(sql) !== checksum)
      throw new OperatorError(`The migration ${name} was edited after it was applied. Restore the file.`);
    pending.delete(name);
  }
  return [...pending].map(([name, sql]) => ({ name, sql }));
}

async function apply(client: pg.PoolClient, { name, sql }: Migration): Promise<void> {
  await client.query('BEGIN');
  await client.query(sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), sha256(sql), name],
  );
  await client.query('COMMIT');
}
