import type { Location } from '../findings/findings.js';
import { toStorableText } from '../text/characters.js';
import { isList, type JsonObject, rewriteStrings } from '../text/json.js';
import { unescapeFormula } from '../text/spreadsheet.js';
import { type Candidate, type ImportOptions, UnreadableFile } from './sources.js';
import { findDateOrder, readDateCell } from './table-dates.js';
import { type Column, parseTable, type Table, type TableRow } from './table.js';

/** `skippedRows` were between the header and the first row, in the file that `text` is a part of. */
export function readTableFile(
  text: string,
  { dateOrder }: ImportOptions,
  file: Location,
  skippedRows = 0,
): Candidate[] {
  const table = parseTable(text);
  const { header, separator } = table;
  const rows = withoutFooter(table, file);
  if (rows.length === 0)
    throw new UnreadableFile('it has no rows below its header', 'Add a row for each item.');
  reportIgnoredColumns(table, file.within(`${header.number}:`));
  const order = dateOrder ?? findDateOrder(rows.map((row) => cellsOf(row, table).date ?? ''));

  return rows.map((row) => {
    const place = file.within(`${row.number + skippedRows}:`);
    if (row.cells.slice(header.cells.length).some((cell) => cell.trim() !== '')) {
      // An unquoted separator has shifted the cells, so none of them can be trusted.
      place.report('row_unreadable', {
        reason: `${row.cells.length} cells, and the header has ${header.cells.length}`,
      });
      return { place, entry: undefined };
    }
    const { date, phase, tags, tasksTotal, tasksCompleted, ...texts } = cellsOf(row, table);
    const entry: JsonObject = texts;
    // A date that is ambiguous is left out, and so does not replace a stored one.
    if (date !== undefined) entry.date = readDateCell(date, order, place.field('date')) ?? undefined;
    // Spreadsheets use a separator other than the comma in locales where the comma is the decimal mark.
    if (phase !== undefined)
      entry.phase = separator === ',' ? phase : phase.replace(/^(\s*-?\d+),(\d+\s*)$/, '$1.$2');
    if (tags !== undefined) entry.tags = readTagsCell(tags);
    if (tasksTotal || tasksCompleted) entry.tasks = { total: tasksTotal, completed: tasksCompleted };
    return { place, entry, isPartial: true };
  });
}

function withoutFooter(table: Table, file: Location): TableRow[] {
  const last = table.rows.at(-1);
  const start = last?.cells.find(Boolean)?.trim() ?? '';
  if (!last || !/^(?:(?:grand )?totals?:?|sum|```)$/i.test(start) || cellsOf(last, table).status)
    return table.rows;
  file.within(`${last.number}:`).report('row_ignored', { value: start });
  return table.rows.slice(0, -1);
}

function cellsOf({ cells }: TableRow, { columns }: Table): Partial<Record<Column, string>> {
  return Object.fromEntries(
    [...columns].map(([column, index]) => [column, unescapeFormula(cells[index] ?? '')]),
  );
}

function reportIgnoredColumns({ header, columns, rows }: Table, place: Location): void {
  const used = new Set(columns.values());
  const filled = new Set(
    rows.flatMap(({ cells }) => cells.flatMap((cell, index) => (cell && !used.has(index) ? [index] : []))),
  );
  for (const index of [...filled].filter((each) => each < header.cells.length)) {
    const name = header.cells[index]?.trim();
    place.report('column_ignored', name ? { value: name, variant: name } : { reason: `number ${index + 1}` });
  }
}

/** A JSON list can hold tags with commas in them. */
function readTagsCell(cell: string): unknown {
  if (!/^\[[^[{]*\]$|^\[".*"\]$/s.test(cell.trim())) return cell;
  try {
    const tags: unknown = JSON.parse(cell);
    return isList(tags) && tags.every((tag) => typeof tag !== 'object')
      ? rewriteStrings(tags, toStorableText)
      : cell;
  } catch {
    return cell.trim().slice(1, -1);
  }
}
