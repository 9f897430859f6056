import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import {
  applyMigration,
  type Migration,
  readMigrationHistory,
  readMigrations,
  lockMigrationHistory,
} from '../platform/database/migration-history.js';
import { withConnection } from '../platform/database/with-connection.js';
import { OperatorError } from '../platform/operator-error.js';
import { beginRestore, commitRestore, copyTableIn } from './backup.store.js';
import type { Header } from './format.js';
import type { Backup } from './read-backup.js';

/**
 * Gives an empty database the schema that the backup was made with, and its rows, in one transaction. The next start
 * migrates it from there, as it would have migrated the original.
 */
export async function loadBackup(backup: Backup, databaseUrl: string, signal?: AbortSignal): Promise<void> {
  const migrations = await migrationsOf(backup.header);
  await withConnection(databaseUrl, async (client) => {
    await beginRestore(client);
    await lockMigrationHistory(client);
    if ((await readMigrationHistory(client)).length > 0)
      throw new OperatorError(
        "The database already has Copper's tables. Restore into a new one, before any server has started on it.",
      );
    try {
      for (const migration of migrations) await applyMigration(client, migration);
      for (const table of backup.header.tables)
        await pipeline(backup.nextRows(), copyTableIn(client, table), { signal });
    } catch (error) {
      if (signal?.aborted) throw new OperatorError('It was interrupted.');
      if (!(error instanceof pg.DatabaseError)) throw error;
      throw new OperatorError(`Postgres refused the backup, which may be damaged: ${error.message}`);
    }
    await backup.finish();
    await commitRestore(client);
  });
}

async function migrationsOf({ migrations, copperVersion }: Header): Promise<Migration[]> {
  const known = await readMigrations();
  return migrations.map(({ name, checksum }) => {
    const migration = known.find((each) => each.name === name && each.checksum === checksum);
    if (migration) return migration;
    throw new OperatorError(
      `The backup has the migration ${name}, which this version lacks. Use Copper ${copperVersion} or later.`,
    );
  });
}
