// Prisma's migration engine is downloaded from outside npm, so Copper applies migrations itself and records them in
// Prisma's table.
import { randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type pg from 'pg';
import { sha256 } from '../hash.js';
import { packagePath } from '../package-info.js';

export const HISTORY_TABLE = '_prisma_migrations';

/** The lock that `prisma migrate` takes, so that the two never run at once either. */
const MIGRATION_LOCK = 72_707_369;

export interface Migration {
  name: string;
  checksum: string;
  sql: string;
}

export async function readMigrations(folder = packagePath('prisma/migrations')): Promise<Migration[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.flatMap((entry) => (entry.isDirectory() ? [entry.name] : [])).sort();
  return Promise.all(
    names.map(async (name) => {
      const sql = await readFile(join(folder, name, 'migration.sql'), 'utf8');
      return { name, sql, checksum: sha256(sql) };
    }),
  );
}

/** The tables that these migrations create or rename, which are the only ones that Copper may take for its own. A partition counts as part of its table. */
export function tablesOf(migrations: Migration[]): Set<string> {
  const naming = /^(?:CREATE TABLE|ALTER TABLE "\w+" RENAME TO) "(\w+)"(?! PARTITION OF)/gm;
  return new Set(migrations.flatMap(({ sql }) => [...sql.matchAll(naming)].map(([, name = '']) => name)));
}

export function functionsOf(migrations: Migration[]): string[] {
  const naming = /^CREATE (?:OR REPLACE )?FUNCTION "(\w+)"/gm;
  return migrations.flatMap(({ sql }) => [...sql.matchAll(naming)].map(([, name = '']) => name));
}

/** The lock lasts until the connection closes. */
export async function lockMigrations(client: pg.ClientBase): Promise<void> {
  await client.query('SELECT pg_advisory_lock($1)', [MIGRATION_LOCK]);
}

export async function hasHistoryTable(client: pg.ClientBase): Promise<boolean> {
  const { rowCount } = await client.query('SELECT WHERE to_regclass($1) IS NOT NULL', [HISTORY_TABLE]);
  return rowCount === 1;
}

export async function createHistoryTable(client: pg.ClientBase): Promise<void> {
  await client.query(`
    CREATE TABLE IF NOT EXISTS ${HISTORY_TABLE} (
      id varchar(36) PRIMARY KEY,
      checksum varchar(64) NOT NULL,
      finished_at timestamptz,
      migration_name varchar(255) NOT NULL,
      logs text,
      rolled_back_at timestamptz,
      started_at timestamptz NOT NULL DEFAULT now(),
      applied_steps_count integer NOT NULL DEFAULT 0
    )`);
}

export async function readMigrationHistory(
  client: pg.ClientBase,
): Promise<Array<Omit<Migration, 'sql'> & { finished: boolean }>> {
  const { rows } = await client.query<Omit<Migration, 'sql'> & { finished: boolean }>(
    `SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
     FROM ${HISTORY_TABLE} WHERE rolled_back_at IS NULL ORDER BY migration_name COLLATE "C"`,
  );
  return rows;
}

/** The caller holds a transaction. */
export async function applyMigration(
  client: pg.ClientBase,
  { name, checksum, sql }: Migration,
): Promise<void> {
  await client.query(sql);
  await client.query(
    `INSERT INTO ${HISTORY_TABLE} (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksum, name],
  );
}
