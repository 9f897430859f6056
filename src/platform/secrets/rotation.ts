import { type Database, Prisma } from '../database/database.js';
import { sql } from '../database/sql.js';
import { CONNECTION_NAME_PREFIX, type Keyring, UndecryptableError } from './keyring.js';

/** A column of encrypted values. Its names are constants of the code, never input. */
export interface SecretColumn {
  table: string;
  column: string;
  /** The UUID columns of the primary key. */
  key: string[];
  contextOf(key: string[]): string;
}

export interface Rotation {
  rotated: number;
  unreadable: Array<{ key: string[]; reason: string }>;
}

const BATCH = 200;

/** Such a server could not read what is re-encrypted, or would go on writing under an older key. */
export async function isAnyServerBehind(db: Database, newestKeyId: string): Promise<boolean> {
  const behind = await db.$executeRaw`
    SELECT 1 FROM pg_stat_activity
    WHERE datname = current_database() AND starts_with(application_name, ${CONNECTION_NAME_PREFIX})
      AND NOT starts_with(application_name, ${CONNECTION_NAME_PREFIX + newestKeyId})`;
  return behind > 0;
}

/**
 * Re-encrypts a column under the newest key. Each row is its own statement, and is written only if it has not
 * changed since it was read, so this can run beside servers and be interrupted at any point.
 */
export async function rotateColumn(
  db: Database,
  keyring: Keyring,
  secrets: SecretColumn,
  signal?: AbortSignal,
): Promise<Rotation> {
  const [table, column, keyColumns] = [
    Prisma.raw(secrets.table),
    Prisma.raw(secrets.column),
    Prisma.raw(secrets.key.join(', ')),
  ];
  const asRow = (key: string[]) => Prisma.join(key.map((id) => sql`${id}::uuid`));
  const result: Rotation = { rotated: 0, unreadable: [] };

  for (let after: string[] | undefined; !signal?.aborted;) {
    const rows: Array<{ key: string[]; stored: string }> = await db.$queryRaw`
      SELECT ARRAY[${keyColumns}]::text[] AS key, ${column} AS stored FROM ${table}
      WHERE NOT starts_with(${column}, ${keyring.currentPrefix}) ${after ? sql`AND (${keyColumns}) > (${asRow(after)})` : Prisma.empty}
      ORDER BY ${keyColumns} LIMIT ${BATCH}`;
    if (rows.length === 0) break;
    for (const { key, stored } of rows) {
      try {
        const fresh = keyring.encrypt(
          keyring.decrypt(stored, secrets.contextOf(key)),
          secrets.contextOf(key),
        );
        result.rotated += await db.$executeRaw`
          UPDATE ${table} SET ${column} = ${fresh} WHERE (${keyColumns}) = (${asRow(key)}) AND ${column} = ${stored}`;
      } catch (error) {
        if (!(error instanceof UndecryptableError)) throw error;
        result.unreadable.push({ key, reason: error.message });
      }
    }
    after = rows.at(-1)?.key;
  }
  return result;
}
