// For tables that are partitioned by the month of a timestamp, in UTC. A month is written as YYYY-MM.
import pg from 'pg';
import { postgresCodeOf } from './errors.js';
import { revokePublicAccess } from './public-access.js';

const LOCK_NOT_AVAILABLE = '55P03';
const NO_PARTITION_FOR_ROW = '23514';

const partitionOf = (table: string, month: string) =>
  pg.escapeIdentifier(`${table}_${month.replace('-', '_')}`);

export const isPartitionMissing = (error: unknown): boolean => postgresCodeOf(error) === NO_PARTITION_FOR_ROW;

/** Empty for a table that is not partitioned. */
export async function listPartitionMonths(client: Pick<pg.Pool, 'query'>, table: string): Promise<string[]> {
  const { rows } = await client.query<{ month: string }>(
    `SELECT replace(right(relname, 7), '_', '-') AS month FROM pg_inherits JOIN pg_class ON oid = inhrelid
     WHERE inhparent = quote_ident($1)::regclass AND relname ~ '_\\d{4}_\\d\\d$' ORDER BY 1`,
    [table],
  );
  return rows.map(({ month }) => month);
}

/** The caller holds a transaction. Unlike CREATE TABLE … PARTITION OF, attaching does not block the table's users. */
export async function attachPartition(client: pg.ClientBase, table: string, month: string): Promise<void> {
  const from = new Date(`${month}-01T00:00:00Z`);
  const to = new Date(Date.UTC(from.getUTCFullYear(), from.getUTCMonth() + 1));
  const parent = pg.escapeIdentifier(table);
  const partition = partitionOf(table, month);
  await client.query(`
    CREATE TABLE ${partition} (LIKE ${parent} INCLUDING DEFAULTS INCLUDING STORAGE);
    ALTER TABLE ${parent} ATTACH PARTITION ${partition} FOR VALUES FROM ('${from.toISOString()}') TO ('${to.toISOString()}')`);
  await revokePublicAccess(client, { tables: [table], functions: [] });
}

/** Adds those that are missing. Gives false if another transaction has kept it from that. */
export function addPartitions(pool: pg.Pool, table: string, months: string[]): Promise<boolean> {
  return withLockTimeout(pool, '3s', async (client) => {
    await client.query(`LOCK TABLE ONLY ${pg.escapeIdentifier(table)} IN SHARE UPDATE EXCLUSIVE MODE`);
    const existing = await listPartitionMonths(client, table);
    for (const month of months) if (!existing.includes(month)) await attachPartition(client, table, month);
  });
}

/** Gives the space of emptied months back to the operating system. A partition that is in use is left for later. */
export async function dropEmptyPartitions(pool: pg.Pool, table: string, beforeMonth: string): Promise<void> {
  for (const month of await listPartitionMonths(pool, table)) {
    const partition = partitionOf(table, month);
    const isEmpty = async (client: Pick<pg.Pool, 'query'>) =>
      (await client.query(`SELECT FROM ${partition} LIMIT 1`)).rowCount === 0;
    if (month >= beforeMonth || !(await isEmpty(pool))) continue;
    // Everyone else waits while this waits for its lock, so it gives up early.
    await withLockTimeout(pool, '50ms', async (client) => {
      await client.query(
        `LOCK TABLE ONLY ${pg.escapeIdentifier(table)}, ${partition} IN ACCESS EXCLUSIVE MODE`,
      );
      if (await isEmpty(client)) await client.query(`DROP TABLE ${partition}`);
    });
  }
}

async function withLockTimeout(
  pool: pg.Pool,
  timeout: string,
  work: (client: pg.ClientBase) => Promise<void>,
): Promise<boolean> {
  const client = await pool.connect();
  try {
    await client.query(`BEGIN; SET LOCAL lock_timeout = '${timeout}'`);
    await work(client);
    await client.query('COMMIT');
    client.release();
    return true;
  } catch (error) {
    // Closing the connection rolls the transaction back.
    client.release(true);
    if (postgresCodeOf(error) === LOCK_NOT_AVAILABLE) return false;
    throw error;
  }
}
