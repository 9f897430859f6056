import { stringify } from 'csv-stringify/sync';
import type { Item } from '../roadmap/item.js';
import { escapeFormula } from '../text/spreadsheet.js';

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
};

/** UTF-8 with a byte-order mark, without which Excel guesses another encoding. */
export function toCsv(items: Item[]): Buffer {
  const rows = items.map((item) =>
    Object.values(COLUMNS).map((cellOf) => escapeFormula(String(cellOf(item) ?? ''))),
  );
  return Buffer.from(
    stringify([Object.keys(COLUMNS), ...rows], { bom: true, quoted: true, record_delimiter: 'windows' }),
  );
}
