import { createWriteStream, existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import type { Storage } from '../platform/config/settings.js';
import { LEDGER, readLedger } from '../platform/database/ledger.js';
import { withConnection } from '../platform/database/with-connection.js';
import { OperatorError } from '../platform/operator-error.js';
import { VERSION } from '../platform/package-info.js';
import { copyTarget, END_OF_TABLE, FORMAT, FORMAT_VERSION, type Header, type Table } from './format.js';

/**
 * Writes the database as it is at one moment, and changes nothing in it. The job queue is left out, since every job is
 * enqueued again from the tables. The file appears only once it is whole.
 */
export async function writeBackup(storage: Storage, path: string, signal?: AbortSignal): Promise<void> {
  if (existsSync(path))
    throw new OperatorError(`${path} exists. Name another file: a backup overwrites nothing.`);
  const unfinished = `${path}.${process.pid}.partial`;
  try {
    await withConnection(storage.DATABASE_URL, async (client) => {
      await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
      const header = await describe(client, storage);
      const file = createWriteStream(unfinished, { flags: 'wx', mode: 0o600, flush: true });
      await pipeline(linesOf(client, header), createGzip(), file, { signal });
    });
    await rename(unfinished, path);
  } catch (error) {
    await rm(unfinished, { force: true }).catch(() => null);
    if (error instanceof OperatorError) throw error;
    throw new OperatorError(`No backup was written to ${path}: ${(error as Error).message}`);
  }
}

async function describe(client: pg.ClientBase, storage: Storage): Promise<Header> {
  return {
    format: FORMAT,
    version: FORMAT_VERSION,
    copperVersion: VERSION,
    createdAt: new Date().toISOString(),
    encryptionKeys: storage.COPPER_ENCRYPTION_KEYS.map(({ bytes }) => bytes.toString('base64')),
    jwtSecret: storage.COPPER_JWT_SECRET,
    migrations: (await readLedger(client)).map(({ name, checksum }) => ({ name, checksum })),
    tables: await tablesOf(client),
  };
}

/** Ordered by the longest chain of references that leads from each. */
async function tablesOf(client: pg.ClientBase): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `WITH RECURSIVE chain AS (
       SELECT oid, 0 AS length FROM pg_class
       WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace AND relname <> $1
       UNION ALL
       SELECT conrelid, length + 1 FROM chain JOIN pg_constraint ON confrelid = chain.oid AND conrelid <> confrelid
     ) CYCLE oid SET is_cycle USING path
     SELECT relname AS name, ARRAY(
       SELECT attname::text FROM pg_attribute WHERE attrelid = oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum
     ) AS columns
     FROM chain JOIN pg_class USING (oid) GROUP BY oid, relname ORDER BY max(length), relname`,
    [LEDGER],
  );
  return rows;
}

async function* linesOf(client: pg.ClientBase, header: Header): AsyncGenerator<string | Buffer> {
  yield `${JSON.stringify(header)}\n`;
  for (const table of header.tables) {
    yield* client.query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`));
    yield `${END_OF_TABLE}\n`;
  }
}
