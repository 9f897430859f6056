import { createWriteStream, existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type pg from 'pg';
import type { Storage } from '../platform/config/settings.js';
import { readMigrationHistory, readMigrations } from '../platform/database/migration-history.js';
import { withConnection } from '../platform/database/with-connection.js';
import { TABLES } from '../platform/features/declarations.js';
import { OperatorError } from '../platform/operator-error.js';
import { VERSION } from '../platform/package-info.js';
import { beginSnapshot, copyTableOut, listTables } from './backup.store.js';
import { END_OF_TABLE, FORMAT, FORMAT_VERSION, type Header, type Table } from './format.js';

/** Writes the database as it is at one moment, and changes nothing in it. The file appears only once it is complete. */
export async function writeBackup(storage: Storage, path: string, signal?: AbortSignal): Promise<void> {
  if (existsSync(path))
    throw new OperatorError(`${path} exists. Name another file: a backup overwrites nothing.`);
  const unfinished = `${path}.${process.pid}.partial`;
  try {
    await withConnection(storage.DATABASE_URL, async (client) => {
      await beginSnapshot(client);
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
    migrations: (await readMigrationHistory(client)).map(({ name, checksum }) => ({ name, checksum })),
    tables: await tablesToBackUp(client),
  };
}

/** The tables that features declare. A database of another version may have others, and then all are taken. */
async function tablesToBackUp(client: pg.ClientBase): Promise<Table[]> {
  const tables = await listTables(client);
  const applied = await readMigrationHistory(client);
  const isThisVersion = applied.at(-1)?.name === (await readMigrations()).at(-1)?.name;
  return isThisVersion ? tables.filter(({ name }) => Object.hasOwn(TABLES, name)) : tables;
}

async function* linesOf(client: pg.ClientBase, header: Header): AsyncGenerator<string | Buffer> {
  yield `${JSON.stringify(header)}\n`;
  for (const table of header.tables) {
    yield* copyTableOut(client, table);
    yield `${END_OF_TABLE}\n`;
  }
}
