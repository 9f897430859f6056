import { z } from 'zod';
import { decodeCursor, type Page, type PageQuery, toPage } from '../http/pagination.js';
import { Prisma } from './database.js';
import { allOf, type Sql, sql } from './sql.js';

/** A column to sort by. Its name and type are constants of the code, never input. */
export interface SortKey<Entry> {
  column: string;
  type: string;
  valueOf(entry: Entry): string | number | null;
  /** What a cursor may hold, so that a forged one is refused before Postgres has to cast it. */
  value: z.ZodType<string | number>;
  isNullable?: true;
}

export const SORT_VALUE = {
  text: z.string(),
  instant: z.iso.datetime().refine((text) => !text.startsWith('0000')),
  day: z.iso.date().refine((text) => !text.startsWith('0000')),
} as const;

/** The values of a `sort` parameter: `title` and `-title` for each name. */
export const bothDirections = (names: readonly string[]): string[] =>
  names.flatMap((name) => [name, `-${name}`]);

/**
 * One page by (key, id), with empty values last in both directions. The filled and the empty values are read
 * as two ranges, because one index then serves both directions, however many rows share a value.
 */
export async function pageByKey<Name extends string, Entry extends { id: string }>(
  keys: Record<Name, SortKey<Entry>>,
  { sort, cursor, limit }: PageQuery & { sort: NoInfer<Name | `-${Name}`> },
  select: (condition: Sql, orderAndLimit: Sql) => Promise<Entry[]>,
): Promise<Page<Entry>> {
  const key = keys[sort.replace(/^-/, '') as Name];
  const column = Prisma.raw(key.column);
  const type = Prisma.raw(key.type);
  const [direction, beyond] = sort.startsWith('-') ? [sql`DESC`, sql`<`] : [sql`ASC`, sql`>`];
  // Building a zod schema is slow, so it is done only if there is a cursor to check.
  const position = () =>
    z.tuple([z.literal(sort), key.isNullable ? key.value.nullable() : key.value, z.guid()]);
  const [, value, id] = (cursor === undefined ? null : decodeCursor(cursor, position())) ?? [];
  const read = (condition: Sql, count: number) =>
    select(condition, sql`ORDER BY ${column} ${direction}, id ${direction} LIMIT ${count}`);

  const entries: Entry[] = [];
  if (value !== null) {
    const rest = id && sql`(${column}, id) ${beyond} (${String(value)}::${type}, ${id}::uuid)`;
    entries.push(...(await read(allOf(sql`${column} IS NOT NULL`, rest), limit + 1)));
  }
  if (key.isNullable && entries.length <= limit) {
    const rest = value === null && sql`id ${beyond} ${id}::uuid`;
    entries.push(...(await read(allOf(sql`${column} IS NULL`, rest), limit + 1 - entries.length)));
  }
  return toPage(entries, limit, (last) => [sort, key.valueOf(last), last.id]);
}
