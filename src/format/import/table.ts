import { CsvError, parse } from 'csv-parse/sync';
import { LIMITS, withCommas } from '../limits.js';
import { foldWord } from '../text/characters.js';
import { OTHER_NAMES, UnreadableFile, UploadTooLarge } from './sources.js';

/** Each field, and the headings that mean it, best first. */
const HEADINGS = {
  slug: ['slug'],
  title: ['title', 'name', 'feature', 'item', 'summary'],
  status: ['status', 'state'],
  sourceStatus: ['sourceStatus'],
  date: ['date', ...OTHER_NAMES.date],
  priority: ['priority'],
  phase: ['phase'],
  tags: ['tags', 'tag', ...OTHER_NAMES.tags],
  description: ['description', 'body', 'details', 'notes'],
  tasksTotal: ['tasksTotal'],
  tasksCompleted: ['tasksCompleted'],
};

export type Column = keyof typeof HEADINGS;

export interface TableRow {
  /** The row number that a spreadsheet shows, starting at 1. */
  number: number;
  cells: string[];
}

export interface Table {
  separator: string;
  header: TableRow;
  columns: Map<Column, number>;
  rows: TableRow[];
}

const SEPARATORS = [',', ';', '\t', '|'];
const ROWS_SEARCHED_FOR_HEADER = 50;
const MAX_COLUMNS = 1_000;

/** Finds the separator and the header together: they are the pair that names the most fields. */
export function parseTable(file: string): Table {
  // A first line such as `sep=;` tells Excel the separator, and is not a row.
  const [hint = '', hinted] = /^"?sep=(.)"?\r?\n/i.exec(file) ?? [];
  const text = file.slice(hint.length);
  const headers = (hinted ? [hinted] : SEPARATORS).flatMap((separator) => headersUnder(text, separator));
  const [best] = headers.sort((a, b) => b.columns.size - a.columns.size);
  if (!best) {
    throw new UnreadableFile(
      'no row has a column named title or slug',
      'Add a header row, such as title,status,date,tags.',
    );
  }
  const header = best.header.cells.join('\n');
  const rows = parseRows(text, best.separator).filter(
    ({ number, cells }) => number > best.header.number && cells.join('\n') !== header,
  );
  return { ...best, rows };
}

function headersUnder(text: string, separator: string): Array<Omit<Table, 'rows'>> {
  return parseRows(text, separator, ROWS_SEARCHED_FOR_HEADER)
    .map((header) => ({ separator, header, columns: findColumns(header.cells) }))
    .filter(({ columns }) => columns.has('title') || columns.has('slug'));
}

function findColumns(cells: string[]): Map<Column, number> {
  const headings = cells
    .slice(0, MAX_COLUMNS)
    .map((cell) => foldWord(cell.slice(0, 100)).replace(/^#|[*:]$/g, ''));
  const columns = new Map<Column, number>();
  for (const [column, names] of Object.entries(HEADINGS)) {
    const index = names.map((name) => headings.indexOf(foldWord(name))).find((each) => each !== -1);
    if (index !== undefined) columns.set(column as Column, index);
  }
  return columns;
}

/**
 * Returns the rows that are not empty. With `sampled`, it returns at most that many and stops at the first parse
 * error.
 */
function parseRows(text: string, delimiter: string, sampled?: number): TableRow[] {
  const rows: TableRow[] = [];
  let number = 0;
  const collect = (cells: string[]) => {
    number += 1;
    if (cells.some((cell) => cell.trim() !== '')) rows.push({ number, cells });
    if (rows.length > LIMITS.items + ROWS_SEARCHED_FOR_HEADER) {
      throw new UploadTooLarge(
        `A table has more than ${withCommas(LIMITS.items)} rows, which is the most that a site holds.`,
      );
    }
    return null;
  };
  try {
    // `trim` takes off only the space outside quotes.
    const leniency = { relax_quotes: true, relax_column_count: true, trim: delimiter !== '\t' };
    parse(text, {
      ...leniency,
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      to_line: sampled,
      on_record: collect,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (!sampled)
      throw new UnreadableFile(
        `a quote in row ${number + 1} is not closed, or has text after it`,
        'Write a quote inside a cell as two.',
      );
  }
  return rows;
}
