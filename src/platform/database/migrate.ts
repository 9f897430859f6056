import type pg from 'pg';
import type { AppLogger } from '../logger.js';
import { OperatorError } from '../operator-error.js';
import {
  applyMigration,
  createHistoryTable,
  hasHistoryTable,
  type Migration,
  readMigrationHistory,
  readMigrations,
  tablesOf,
} from './migration-history.js';
import { explainSetupFailure, prepareSchema } from './prepare-schema.js';
import { objectsOf, revokePublicAccess } from './public-access.js';
import { withConnection } from './with-connection.js';
import { SECOND } from '../clock.js';

const PROGRESS_INTERVAL = 5 * SECOND;

/** Applies the pending migrations of prisma/migrations, or of `folder`. */
export function migrate(databaseUrl: string, log: Pick<AppLogger, 'info'>, folder?: string): Promise<void> {
  return withConnection(databaseUrl, async (client) => {
    await prepareSchema(client, databaseUrl);
    await prepareHistory(client);
    const migrations = await readMigrations(folder);
    const pending = await pendingOf(client, migrations);
    const applied = migrations.filter((migration) => !pending.includes(migration));
    await revokePublicAccess(client, objectsOf(applied));
    for (const [index, migration] of pending.entries()) {
      applied.push(migration);
      await withProgress(migration, `${index + 1} of ${pending.length}`, log, async () => {
        await client.query('BEGIN');
        await applyMigration(client, migration);
        await revokePublicAccess(client, objectsOf(applied));
        await client.query('COMMIT');
      });
    }
    await checkRights(client, tablesOf(migrations));
  }).catch((error: unknown) => {
    throw explainSetupFailure(error);
  });
}

/** Like every other table, a new one is committed only after its grants have been revoked. */
async function prepareHistory(client: pg.ClientBase): Promise<void> {
  if (await hasHistoryTable(client)) return;
  await client.query('BEGIN');
  await createHistoryTable(client);
  await revokePublicAccess(client, objectsOf([]));
  await client.query('COMMIT');
}

async function withProgress(
  migration: Migration,
  step: string,
  log: Pick<AppLogger, 'info'>,
  apply: () => Promise<void>,
): Promise<void> {
  const start = performance.now();
  const report = (message: string) =>
    log.info(
      { migration: migration.name, step, seconds: Math.round((performance.now() - start) / SECOND) },
      message,
    );
  report('applying a migration');
  const timer = setInterval(() => report('still applying a migration'), PROGRESS_INTERVAL);
  await apply().finally(() => clearInterval(timer));
  report('applied a migration');
}

/** Tables that another user has created or restored would otherwise make requests fail one by one. */
async function checkRights(client: pg.ClientBase, tables: Set<string>): Promise<void> {
  const { rows } = await client.query<{ name: string; privilege: string }>(
    `SELECT name, privilege FROM unnest($1::text[]) name, unnest('{SELECT,INSERT,UPDATE,DELETE}'::text[]) privilege
     WHERE NOT has_table_privilege(to_regclass(name), privilege) LIMIT 1`,
    [[...tables]],
  );
  if (!rows[0]) return;
  throw new OperatorError(
    `The database user lacks the right to ${rows[0].privilege} on the table ${rows[0].name}. Make it the owner of Copper's tables.`,
  );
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
