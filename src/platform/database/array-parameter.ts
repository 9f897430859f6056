// Arrays of hundreds of values, for the statements that `npm run bench` measures.
import { Prisma } from './database.js';
import { type Sql, sql } from './sql.js';

/** Values of these types have been checked, or made by Copper. */
const NEVER_ESCAPED = ['uuid', 'timestamptz', 'boolean', 'float8'];
const NEEDS_ESCAPE = /["\\]/;

function toEntry(value: unknown): string {
  if (value === null) return 'NULL';
  const text = value as string;
  return `"${NEEDS_ESCAPE.test(text) ? text.replaceAll('\\', '\\\\').replaceAll('"', '\\"') : text}"`;
}

/** Writes Postgres's text form itself, which is quicker than `pg`'s way. The type must never come from input. */
export function arrayOf(type: string, values: unknown[]): Sql {
  const entries: unknown[] = NEVER_ESCAPED.includes(type)
    ? values.map((value) => value ?? 'NULL')
    : values.map(toEntry);
  return sql`${`{${entries.join(',')}}`}::${Prisma.raw(type)}[]`;
}

/** A function for a select list that gives one row for each value. JSON is sent as JSON, which needs no escapes. */
export function rowsOf(type: string, values: unknown[]): Sql {
  return type === 'jsonb'
    ? sql`jsonb_array_elements(${JSON.stringify(values)}::jsonb)`
    : sql`unnest(${arrayOf(type, values)})`;
}

/** The subquery hides the values from the planner, which would otherwise look each one up in its statistics. */
export function isAnyOf(column: Sql, type: string, values: unknown[]): Sql {
  return sql`${column} = ANY((SELECT ${arrayOf(type, values)})::${Prisma.raw(type)}[])`;
}
