import type { Readable, Writable } from 'node:stream';
import pg from 'pg';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import { HISTORY_TABLE } from '../platform/database/migration-history.js';
import { listPartitionMonths } from '../platform/database/partitions.js';
import type { Table } from './format.js';

/** The tables of the current schema, each after the tables that it references. */
export async function listTables(client: pg.ClientBase): Promise<Table[]> {
  // Sorting by the longest chain of foreign keys that starts at each table gives that order.
  const { rows } = await client.query<Table>(
    `WITH RECURSIVE chain AS (
       SELECT oid, 0 AS length FROM pg_class
       WHERE relkind IN ('r', 'p') AND NOT relispartition
         AND relnamespace = quote_ident(current_schema())::regnamespace AND relname <> $1
       UNION ALL
       SELECT conrelid, length + 1 FROM chain JOIN pg_constraint ON confrelid = chain.oid AND conrelid <> confrelid AND conparentid = 0
     ) CYCLE oid SET is_cycle USING path
     SELECT relname AS name, ARRAY(
       SELECT attname::text FROM pg_attribute WHERE attrelid = oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum
     ) AS columns
     FROM chain JOIN pg_class USING (oid) GROUP BY oid, relname ORDER BY max(length), relname`,
    [HISTORY_TABLE],
  );
  const tables = [];
  for (const table of rows) {
    const months = await listPartitionMonths(client, table.name);
    tables.push(months.length > 0 ? { ...table, months } : table);
  }
  return tables;
}

/** A partitioned table can be copied only through a query. */
export const copyTableOut = (client: pg.ClientBase, table: Table): Readable =>
  client.query(copyTo(`COPY (SELECT ${columnsOf(table)} FROM ${pg.escapeIdentifier(table.name)}) TO STDOUT`));

export const copyTableIn = (client: pg.ClientBase, table: Table): Writable =>
  client.query(copyFrom(`COPY ${pg.escapeIdentifier(table.name)} (${columnsOf(table)}) FROM STDIN`));

/** Until the connection closes, it sees the database as it is now. */
export const beginSnapshot = (client: pg.ClientBase): Promise<unknown> =>
  client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');

export const beginRestore = (client: pg.ClientBase): Promise<unknown> => client.query('BEGIN');

/** Also gathers statistics, without which the first queries on the restored tables would be planned badly. */
export async function commitRestore(client: pg.ClientBase, tables: Table[]): Promise<void> {
  await client.query('COMMIT');
  for (const { name } of tables) await client.query(`ANALYZE ${pg.escapeIdentifier(name)}`);
}

const columnsOf = ({ columns }: Table) => columns.map(pg.escapeIdentifier).join(', ');
