import { z } from 'zod';
import { LIMITS, MIB } from '../../format/limits.js';
import { toStorableText } from '../../format/text/characters.js';
import { inBatches } from '../batches.js';
import { Input } from './input.js';
import { invalidField } from './problem.js';

const MAX_PAGE_BYTES = 2 * MIB;

export class PageQuery {
  @Input.integer(1, 200, { query: 'one', description: 'How many entries at most. 50 by default.' })
  limit: number = 50;

  @Input.text({ max: 8_000, query: 'one', description: 'The `nextCursor` of the page before.' })
  cursor?: string;
}

export interface Page<Entry> {
  data: Entry[];
  nextCursor: string | null;
}

/** `entries` is read with `limit + 1`: the extra one shows that there is a next page. */
export function toPage<Entry>(
  entries: Entry[],
  limit: number,
  positionOf: (last: Entry) => unknown,
): Page<Entry> {
  const last = entries.length > limit ? entries[limit - 1] : undefined;
  const nextCursor = last ? encodeCursor(positionOf(last)) : null;
  return { data: entries.slice(0, limit), nextCursor };
}

/** For lists whose entries can be large: how many of the next ones a page takes. It is at least one. */
export function limitBySize(sizes: number[], limit: number): number {
  const [fitting = []] = inBatches(sizes, { bytes: MAX_PAGE_BYTES, sizeOf: (size) => size });
  return fitting.length < sizes.length ? fitting.length : limit;
}

export function mapPage<Entry, Mapped>(page: Page<Entry>, map: (entry: Entry) => Mapped): Page<Mapped> {
  return { data: page.data.map(map), nextCursor: page.nextCursor };
}

export const encodeCursor = (position: unknown): string =>
  Buffer.from(JSON.stringify(position)).toString('base64url');

export function decodeCursor<Position>(
  cursor: string | undefined,
  position: z.ZodType<Position>,
): Position | undefined {
  if (cursor === undefined) return undefined;
  try {
    const text = Buffer.from(cursor, 'base64url').toString();
    return position.parse(
      JSON.parse(text, (_, value: unknown) => (typeof value === 'string' ? toStorableText(value) : value)),
    );
  } catch {
    throw invalidField(
      'cursor',
      'cursor must be the nextCursor of an earlier page of this list, in the same sort order',
    );
  }
}

/** The types of column that `pageBy` can page over. */
export const POSITION = {
  id: z.guid(),
  text: z.string(),
  number: z.int().min(0).max(LIMITS.count),
};

/** One page of a Prisma query, in the order of a column that is unique within the list. */
export async function pageBy<Column extends string, Position, Entry extends Record<Column, unknown>>(
  [column, direction, position]: readonly [Column, 'asc' | 'desc', z.ZodType<Position>],
  { cursor, limit }: PageQuery,
  findMany: (page: {
    where: Partial<Record<Column, { gt: Position } | { lt: Position }>>;
    orderBy: Record<Column, 'asc' | 'desc'>;
    take: number;
  }) => Promise<Entry[]>,
): Promise<Page<Entry>> {
  const after = decodeCursor(cursor, position);
  const keyed = <Value>(value: Value) => ({ [column]: value }) as Record<Column, Value>;
  const where = after === undefined ? {} : keyed(direction === 'asc' ? { gt: after } : { lt: after });
  return toPage(
    await findMany({ where, orderBy: keyed(direction), take: limit + 1 }),
    limit,
    (last) => last[column],
  );
}

/** Ids are UUIDv7, which sort by time. */
export const NEWEST_FIRST = ['id', 'desc', POSITION.id] as const;
export const OLDEST_FIRST = ['id', 'asc', POSITION.id] as const;
