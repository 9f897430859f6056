import { stringify } from 'csv-stringify/sync';
import type { Item } from '../roadmap/item.js';
import { escapeFormula } from '../text/spreadsheet.js';
import type { Batches, Encoder } from './writer.js';

const COLUMNS: Record<string, (item: Item) => string | number | null> = {
  slug: (item) => item.slug,
  title: (item) => item.title,
  status: (item) => item.status,
  sourceStatus: (item) => item.sourceStatus,
  date: (item) => item.date,
  priority: (item) => item.priority,
  phase: (item) => item.phase,
  tags: ({ tags }) => (tags.some((tag) => /^\[|,/.test(tag)) ? JSON.stringify(tags) : tags.join(', ')),
  tasksTotal: (item) => item.tasks.total,
  tasksCompleted: (item) => item.tasks.completed,
  description: (item) => item.description,
  private: (item) => String(item.private),
  importedVotes: (item) => item.importedVotes ?? null,
};

export const toCsvRows = (rows: string[][]) => stringify(rows, { quoted: true, record_delimiter: 'windows' });

/** It starts with a byte-order mark, without which Excel guesses another encoding. */
export const toCsvHeader = (names: string[]) => Buffer.from(`\uFEFF${toCsvRows([names])}`);

const CSV_HEADER = toCsvHeader(Object.keys(COLUMNS));
/** Version 0.1.0 had the first eleven columns. */
const HEADERS = [CSV_HEADER, toCsvHeader(Object.keys(COLUMNS).slice(0, 11))];

/** The header that a file starts with, if Copper has exported it. */
export const findExportHeader = (start: Buffer): Buffer | undefined =>
  HEADERS.find((header) => start.subarray(0, header.length).equals(header));

export function encodeCsvRows(items: Item[]): Uint8Array {
  const cellsOf = (item: Item) =>
    Object.values(COLUMNS).map((cellOf) => escapeFormula(String(cellOf(item) ?? '')));
  return Buffer.from(toCsvRows(items.map(cellsOf)));
}

export async function* toCsv(
  batches: Batches,
  encode: Encoder<Item[], Uint8Array> = encodeCsvRows,
): AsyncGenerator<Uint8Array> {
  yield CSV_HEADER;
  for await (const items of batches) yield await encode(items);
}
