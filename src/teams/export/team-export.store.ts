import { Prisma, type Tx } from '../../platform/database/database.js';
import { allOf, sql, type Sql } from '../../platform/database/sql.js';
import type { DerivedColumn, TableExport } from '../../platform/features/table.js';

export type ExportedRow = Record<string, unknown>;

const DEFAULT_BATCH_SIZE = 500;

/** A team's rows of one table in the order of its primary key, with their fields in camelCase. */
export async function* readExportedRows(
  db: Tx,
  teamId: string,
  table: string,
  primaryKey: readonly string[],
  { columns, batchSize = DEFAULT_BATCH_SIZE }: TableExport,
): AsyncGenerator<ExportedRow> {
  const selected = columns.map((column): DerivedColumn =>
    typeof column === 'string' ? { name: column } : column,
  );
  const key = primaryKey.filter((column) => column !== 'team_id');
  // Qualified, because ORDER BY would otherwise prefer a selected column of the same name, which may be cast.
  const keyColumns = Prisma.raw(key.map((column) => `exported.${column}`).join(', '));
  let last: ExportedRow | undefined;
  do {
    const afterLast = last && sql`(${keyColumns}) > (${Prisma.join(key.map((column) => last?.[column]))})`;
    const rows = await db.$queryRaw<ExportedRow[]>`
      SELECT ${Prisma.join(selected.map(toSelectExpression))} FROM ${Prisma.raw(table)} exported
      WHERE ${allOf(sql`team_id = ${teamId}::uuid`, afterLast)}
      ORDER BY ${keyColumns} LIMIT ${batchSize}`;
    for (const row of rows) {
      yield Object.fromEntries(
        selected.map(({ name, convert }) => [toCamelCase(name), convert ? convert(row[name]) : row[name]]),
      );
    }
    last = rows[batchSize - 1];
  } while (last);
}

function toSelectExpression({ name, column = name, from, cast }: DerivedColumn): Sql {
  const value = from ? `(SELECT ${column} FROM ${from.table} WHERE id = exported.${from.by})` : column;
  return Prisma.raw(`${value}${cast ? `::${cast}` : ''} AS ${name}`);
}

const toCamelCase = (column: string) => column.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
