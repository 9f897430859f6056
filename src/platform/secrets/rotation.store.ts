import { Prisma, type Tx } from '../database/database.js';
import { allOf, sql } from '../database/sql.js';
import { CONNECTION_NAME_PREFIX, type Keyring } from './keyring.js';

/** A column of encrypted values, from a feature's declaration. Its table's primary key must consist of UUIDs. */
export interface SecretColumn {
  table: string;
  column: string;
  primaryKey: readonly string[];
  contextOf: (...primaryKey: string[]) => string;
}

export interface StoredSecret {
  key: string[];
  value: string;
}

const BATCH_SIZE = 200;

const toUuids = (key: string[]) => Prisma.join(key.map((id) => sql`${id}::uuid`));

/**
 * Each server lists the ids of its keys in the name of its database connections. One that has none of these keys belongs
 * to another installation in the same database.
 */
export async function isAnyServerBehind(db: Tx, { newestKeyId, keyIds }: Keyring): Promise<boolean> {
  const behind = await db.$executeRaw`
    SELECT 1 FROM pg_stat_activity
    WHERE datname = current_database() AND starts_with(application_name, ${CONNECTION_NAME_PREFIX})
      AND string_to_array(application_name, ' ') && ${keyIds}::text[]
      AND NOT starts_with(application_name, ${CONNECTION_NAME_PREFIX + newestKeyId})`;
  return behind > 0;
}

/** The next batch of values that do not start with `currentPrefix`, from the row after the key `after`. */
export function findOutdatedSecrets(
  db: Tx,
  { table, column, primaryKey }: SecretColumn,
  currentPrefix: string,
  after: string[] | undefined,
): Promise<StoredSecret[]> {
  const keyColumns = Prisma.raw(primaryKey.join(', '));
  const isOutdated = sql`NOT starts_with(${Prisma.raw(column)}, ${currentPrefix})`;
  return db.$queryRaw<StoredSecret[]>`
    SELECT ARRAY[${keyColumns}]::text[] AS key, ${Prisma.raw(column)} AS value FROM ${Prisma.raw(table)}
    WHERE ${allOf(isOutdated, after && sql`(${keyColumns}) > (${toUuids(after)})`)}
    ORDER BY ${keyColumns} LIMIT ${BATCH_SIZE}`;
}

/** Returns 0, and changes nothing, if the value has changed since it was read. */
export function replaceSecret(
  db: Tx,
  { table, column, primaryKey }: SecretColumn,
  stored: StoredSecret,
  newValue: string,
): Promise<number> {
  return db.$executeRaw`
    UPDATE ${Prisma.raw(table)} SET ${Prisma.raw(column)} = ${newValue}
    WHERE (${Prisma.raw(primaryKey.join(', '))}) = (${toUuids(stored.key)}) AND ${Prisma.raw(column)} = ${stored.value}`;
}
