import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import {
  applyMigration,
  createHistoryTable,
  type Migration,
  readMigrationHistory,
  readMigrations,
  tablesOf,
} from '../platform/database/migration-history.js';
import { attachPartition } from '../platform/database/partitions.js';
import { explainSetupFailure, prepareSchema } from '../platform/database/prepare-schema.js';
import { objectsOf, revokePublicAccess } from '../platform/database/public-access.js';
import { withConnection } from '../platform/database/with-connection.js';
import { OperatorError } from '../platform/operator-error.js';
import { beginRestore, commitRestore, copyTableIn } from './backup.store.js';
import { withEnumsCreatedWhole } from './enum-values.js';
import type { Header } from './format.js';
import type { Backup } from './read-backup.js';

/**
 * Gives an empty database the schema that the backup was made with, and its rows, in one transaction. The next start
 * migrates it from there, as it would have migrated the original.
 */
export async function loadBackup(backup: Backup, databaseUrl: string, signal?: AbortSignal): Promise<void> {
  const migrations = await migrationsOf(backup.header);
  const ownTables = tablesOf(migrations);
  await withConnection(databaseUrl, async (client) => {
    await beginRestore(client);
    await prepareSchema(client, databaseUrl);
    await createHistoryTable(client);
    if ((await readMigrationHistory(client)).length > 0)
      throw new OperatorError(
        "The database already has Copper's tables. Restore into a new one, before any server has started on it.",
      );
    for (const migration of withEnumsCreatedWhole(migrations)) await applyMigration(client, migration);
    await revokePublicAccess(client, objectsOf(migrations));
    try {
      for (const table of backup.header.tables) {
        for (const month of table.months ?? []) await attachPartition(client, table.name, month);
        // Version 0.1.0 could take other programs' tables into a backup. Their rows are read and dropped.
        const target = ownTables.has(table.name) ? copyTableIn(client, table) : new PassThrough().resume();
        await pipeline(backup.nextRows(), target, { signal });
      }
    } catch (error) {
      if (signal?.aborted) throw new OperatorError('It was interrupted.');
      if (!(error instanceof pg.DatabaseError)) throw error;
      throw new OperatorError(`Postgres refused the backup, which may be damaged: ${error.message}`);
    }
    await backup.finish();
    await commitRestore(
      client,
      backup.header.tables.filter(({ name }) => ownTables.has(name)),
    );
  }).catch((error: unknown) => {
    throw explainSetupFailure(error);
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
