import { createWriteStream, existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import pg from 'pg';
import type { Storage } from '../platform/config/settings.js';
import {
  type Migration,
  readMigrationHistory,
  readMigrations,
  tablesOf,
} from '../platform/database/migration-history.js';
import { checkNamedSchema } from '../platform/database/prepare-schema.js';
import { withConnection } from '../platform/database/with-connection.js';
import { OperatorError } from '../platform/operator-error.js';
import { VERSION } from '../platform/package-info.js';
import { beginSnapshot, copyTableOut, listTables } from './backup.store.js';
import { encrypt } from './encryption.js';
import { type BackupOptions, END_OF_TABLE, FORMAT, FORMAT_VERSION, type Header } from './format.js';

const UNDEFINED_TABLE = '42P01';

/** Writes the database as it is at one moment, and changes nothing in it. The file appears only once it is complete. */
export async function writeBackup(
  storage: Storage,
  path: string,
  { passphrase, signal }: BackupOptions = {},
): Promise<void> {
  if (existsSync(path))
    throw new OperatorError(`${path} exists. Name another file: a backup overwrites nothing.`);
  const unfinished = `${path}.${process.pid}.partial`;
  try {
    await withConnection(storage.DATABASE_URL, async (client) => {
      await checkNamedSchema(client, storage.DATABASE_URL);
      await beginSnapshot(client);
      const header = await describe(client, storage);
      const file = createWriteStream(unfinished, { flags: 'wx', mode: 0o600, flush: true });
      const protect = (gzipped: AsyncIterable<Buffer>) =>
        passphrase ? encrypt(gzipped, passphrase) : gzipped;
      await pipeline(linesOf(client, header), createGzip(), protect, file, { signal });
    });
    await rename(unfinished, path);
  } catch (error) {
    await rm(unfinished, { force: true }).catch(() => null);
    if (error instanceof OperatorError) throw error;
    throw new OperatorError(`No backup was written to ${path}: ${(error as Error).message}`);
  }
}

async function describe(client: pg.ClientBase, storage: Storage): Promise<Header> {
  const migrations = await appliedMigrations(client);
  const ownTables = tablesOf(migrations);
  return {
    format: FORMAT,
    version: FORMAT_VERSION,
    copperVersion: VERSION,
    createdAt: new Date().toISOString(),
    encryptionKeys: storage.COPPER_ENCRYPTION_KEYS.map(({ bytes }) => bytes.toString('base64')),
    jwtSecret: storage.COPPER_JWT_SECRET,
    migrations: migrations.map(({ name, checksum }) => ({ name, checksum })),
    tables: (await listTables(client)).filter(({ name }) => ownTables.has(name)),
  };
}

/** The database may be of an earlier version, since a backup comes before an upgrade. */
async function appliedMigrations(client: pg.ClientBase): Promise<Migration[]> {
  const known = await readMigrations();
  const history = await readMigrationHistory(client).catch((error: unknown) => {
    if (error instanceof pg.DatabaseError && error.code === UNDEFINED_TABLE) return [];
    throw error;
  });
  if (history[0]?.name !== known[0]?.name)
    throw new OperatorError("This database or schema holds none of Copper's tables. Check DATABASE_URL.");
  return history.map(({ name, checksum }) => {
    const migration = known.find((each) => each.name === name);
    if (migration) return { ...migration, checksum };
    throw new OperatorError(
      `The database has the migration ${name}, which this version lacks. Back it up with the version that it runs.`,
    );
  });
}

async function* linesOf(client: pg.ClientBase, header: Header): AsyncGenerator<string | Buffer> {
  yield `${JSON.stringify(header)}\n`;
  for (const table of header.tables) {
    yield* copyTableOut(client, table);
    yield `${END_OF_TABLE}\n`;
  }
}
