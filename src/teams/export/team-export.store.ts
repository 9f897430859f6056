import { KIB } from '../../format/limits.js';
import { inBatches } from '../../platform/batches.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { allOf, sql, type Sql } from '../../platform/database/sql.js';
import type { DerivedColumn, TableExport } from '../../platform/features/table.js';

export type ExportedRow = Record<string, unknown>;

const BATCH = { count: 200, bytes: 512 * KIB };

/** A team's rows of one table in batches, in the order of its primary key, with their fields in camelCase. */
export async function* readExportedRows(
  db: Tx,
  teamId: string,
  table: string,
  primaryKey: readonly string[],
  { columns, size }: TableExport,
): AsyncGenerator<ExportedRow[]> {
  const selected = columns
    .map((column): DerivedColumn => (typeof column === 'string' ? { name: column } : column))
    .map((column) => ({ ...column, field: toCamelCase(column.name) }));
  // A table with one row for each team has no other key.
  const key = primaryKey.length > 1 ? primaryKey.filter((column) => column !== 'team_id') : primaryKey;
  // Qualified, because ORDER BY would otherwise prefer a selected column of the same name, which may be cast.
  const keyColumns = Prisma.raw(key.map((column) => `exported.${column}`).join(', '));
  let last: ExportedRow | undefined;
  const selectNext = <Row>(expressions: Sql, limit: number) => {
    const afterLast = last && sql`(${keyColumns}) > (${Prisma.join(key.map((column) => last?.[column]))})`;
    return db.$queryRaw<Row[]>`
      SELECT ${expressions} FROM ${Prisma.raw(table)} exported
      WHERE ${allOf(sql`team_id = ${teamId}::uuid`, afterLast)} ORDER BY ${keyColumns} LIMIT ${limit}`;
  };
  /** How many rows each of the next batches takes. */
  async function planBatches(): Promise<number[]> {
    if (!size) return [BATCH.count];
    const sizes = await selectNext<{ bytes: number }>(sql`${Prisma.raw(size)} AS bytes`, BATCH.count);
    return [...inBatches(sizes, { ...BATCH, sizeOf: ({ bytes }) => bytes })].map(({ length }) => length);
  }

  for (let count = BATCH.count; count === BATCH.count;) {
    count = 0;
    for (const limit of await planBatches()) {
      const rows = await selectNext<ExportedRow>(Prisma.join(selected.map(toSelectExpression)), limit);
      const exported = [];
      for (const row of rows) exported.push(await toExportedRow(row, selected));
      yield exported;
      last = rows.at(-1);
      count += rows.length;
    }
  }
}

async function toExportedRow(
  row: ExportedRow,
  columns: Array<DerivedColumn & { field: string }>,
): Promise<ExportedRow> {
  const exported: ExportedRow = {};
  for (const { name, field, convert } of columns)
    exported[field] = convert ? await convert(row[name]) : row[name];
  return exported;
}

function toSelectExpression({ name, column = name, from, cast }: DerivedColumn): Sql {
  const ofTeam = from?.inTeam ? 'team_id = exported.team_id AND' : '';
  const value = from
    ? `(SELECT ${column} FROM ${from.table} WHERE ${ofTeam} id = exported.${from.by})`
    : column;
  return Prisma.raw(`${value}${cast ? `::${cast}` : ''} AS ${name}`);
}

const toCamelCase = (column: string) => column.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
