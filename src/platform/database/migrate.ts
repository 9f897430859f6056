import type pg from 'pg';
import type { AppLogger } from '../logger.js';
import { OperatorError } from '../operator-error.js';
import {
  applyMigration,
  type Migration,
  readMigrationHistory,
  readMigrations,
  lockMigrationHistory,
} from './migration-history.js';
import { withConnection } from './with-connection.js';

/** Applies the pending migrations of prisma/migrations, or of `folder`. */
export function migrate(databaseUrl: string, log: Pick<AppLogger, 'info'>, folder?: string): Promise<void> {
  return withConnection(databaseUrl, async (client) => {
    await lockMigrationHistory(client);
    for (const migration of await pendingOf(client, await readMigrations(folder))) {
      await client.query('BEGIN');
      await applyMigration(client, migration);
      await client.query('COMMIT');
      log.info({ migration: migration.name }, 'applied a migration');
    }
  });
}

async function pendingOf(client: pg.ClientBase, migrations: Migration[]): Promise<Migration[]> {
  const pending = new Map(migrations.map((migration) => [migration.name, migration]));
  for (const { name, checksum, finished } of await readMigrationHistory(client)) {
    const known = pending.get(name);
    if (!known)
      throw new OperatorError(
        `The database has the migration ${name}, which this version lacks. Upgrade Copper.`,
      );
    if (!finished)
      throw new OperatorError(
        `The migration ${name} failed halfway. Mend it with \`prisma migrate resolve\`.`,
      );
    if (known.checksum !== checksum)
      throw new OperatorError(`The migration ${name} was edited after it was applied. Restore the file.`);
    pending.delete(name);
  }
  return [...pending.values()];
}
