import { Prisma } from './database.js';
import { columnOf, type Sql } from './sql.js';

export interface JsonRecord {
  /** For `json_to_record(…) AS name(…)` and `json_to_recordset`. */
  definition: Sql;
  /** The fields, to select from that. */
  fields: Sql;
  /** The table's columns for those fields, in the same order. */
  columns: Sql;
}

/**
 * Describes rows that are sent to Postgres as JSON, which is how one statement writes many. It takes the Postgres type
 * of each field, and the compiler checks that none of `Row`'s fields is missing.
 */
export function jsonRecord<Row>(types: Record<keyof Row, string>): JsonRecord {
  const entries = Object.entries<string>(types);
  const list = (format: (field: string, type: string) => string) =>
    Prisma.raw(entries.map(([field, type]) => format(field, type)).join(', '));
  return {
    definition: list((field, type) => `"${field}" ${type}`),
    fields: list((field) => `"${field}"`),
    columns: list(columnOf),
  };
}
