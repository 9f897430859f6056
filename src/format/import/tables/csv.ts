import { CsvError, parse } from 'csv-parse/sync';
import { LIMITS, MIB } from '../../limits.js';
import { unescapeFormula } from '../../text/spreadsheet.js';
import { withoutStackTraces } from '../../without-stack-traces.js';
import type { ColumnMap } from '../fields.js';
import { UnreadableFile } from '../sources.js';
import {
  checkRowCount,
  checkRowNumber,
  findHeader,
  type Row,
  rowsBelow,
  ROWS_SEARCHED_FOR_HEADER,
  type Table,
  widestRow,
} from './table.js';

const SEPARATORS = [',', ';', '\t', '|'];
/** Each costs a search for its closing quote, which may go to the end of the file. */
const MAX_BROKEN_ROWS = 100;
const LINE_ENDS = [0x0a, 0x0d];

/** What differs between the kinds of thing that a CSV file can list. */
export interface CsvLayout {
  /** The likeliest header among the first rows. Its score says how many known fields it names. */
  findHeader: (rows: Row[]) => { header: Row; score: number } | undefined;
  exampleHeader: string;
  /** These two throw if the file has too many rows with content, or too many of any kind. */
  checkRowCount: (count: number) => void;
  checkRowNumber: (number: number) => void;
}

export const parseCsv = (file: string, chosen: ColumnMap | undefined): Table =>
  parseCsvAs(file, {
    findHeader: (rows) => findHeader(rows, chosen),
    exampleHeader: 'title,status,date,tags',
    checkRowCount,
    checkRowNumber,
  });

/** Finds the separator and the header together: they are the pair that names the most fields. */
export function parseCsvAs(file: string, layout: CsvLayout): Table {
  // A first line such as `sep=;` tells Excel the separator, and is not a row.
  const [hint = '', hinted] = /^"?sep=(.)"?\r?\n/i.exec(file) ?? [];
  const bytes = Buffer.from(withoutEmptyEnd(file.slice(hint.length)));
  const samples = (hinted ? [hinted] : SEPARATORS).flatMap((separator) => {
    const rows = sampleRows(bytes.subarray(0, MIB), separator);
    const found = layout.findHeader(rows);
    const header = found?.header ?? widestRow(rows);
    return header ? { separator, header, score: found?.score ?? 0 } : [];
  });
  const [best] = samples.sort((a, b) => b.score - a.score || b.header.cells.length - a.header.cells.length);
  if (!best) throw new UnreadableFile('it has no header row', `Add one, such as ${layout.exampleHeader}.`);

  const { separator, header } = best;
  return {
    header,
    rows: rowsBelow(
      header,
      withoutStackTraces(() => parseRows(bytes, separator, header, layout)),
    ),
    // Spreadsheets use a separator other than the comma in locales where the comma is the decimal mark.
    hasDecimalComma: separator !== ',',
  };
}

/** A spreadsheet may write a million empty rows below its last one. */
function withoutEmptyEnd(text: string): string {
  let end = text.length;
  for (let position = end - 1; position >= 0 && ',;|\t \r\n'.includes(text.charAt(position)); position -= 1)
    if (LINE_ENDS.includes(text.charCodeAt(position))) end = position;
  return text.slice(0, end);
}

function sampleRows(bytes: Buffer, separator: string): Row[] {
  const rows: Row[] = [];
  readRecords(
    bytes,
    separator,
    (cells) => rows.push({ number: rows.length + 1, cells }) < ROWS_SEARCHED_FOR_HEADER,
  );
  return rows;
}

/** Gives the rows that are not empty. A row with a stray quote costs only itself: reading goes on below it. */
function parseRows(bytes: Buffer, separator: string, header: Row, layout: CsvLayout): Row[] {
  const rows: Row[] = [];
  let number = 0;
  let records = 0;
  let brokenRows = 0;
  for (let start = 0; start < bytes.length;) {
    const rest = bytes.subarray(start);
    let readUntil = 0;
    // The lines after a broken row may be the rest of one of its cells. They must not become items.
    let isAfterBrokenRow = brokenRows > 0;
    const isComplete = readRecords(rest, separator, (cells, end) => {
      readUntil = end;
      layout.checkRowNumber((records += 1));
      if (isAfterBrokenRow && cells.length !== header.cells.length) return true;
      isAfterBrokenRow = false;
      number += 1;
      if (cells.some((cell) => cell.trim() !== ''))
        layout.checkRowCount(rows.push(toRow(number, cells, header)));
      return true;
    });
    if (isComplete) break;

    rows.push({ number: ++number, cells: [], fault: 'a quote that is not closed, or has text after it' });
    if (++brokenRows > MAX_BROKEN_ROWS)
      throw new UnreadableFile(
        `more than ${MAX_BROKEN_ROWS} rows have a stray quote`,
        'Write a quote inside a cell as two.',
      );
    start += startOfNextLine(rest, readUntil);
  }
  return rows;
}

function toRow(number: number, cells: string[], header: Row): Row {
  // An unquoted separator has shifted the cells, so none of them can be trusted.
  if (cells.slice(header.cells.length).some((cell) => cell.trim() !== ''))
    return { number, cells: [], fault: `${cells.length} cells, and the header has ${header.cells.length}` };
  return { number, cells: cells.map(unescapeFormula) };
}

function startOfNextLine(bytes: Buffer, start: number): number {
  let position = start;
  while (position < bytes.length && !LINE_ENDS.includes(bytes[position] ?? 0)) position += 1;
  return position + (bytes[position] === 0x0d && bytes[position + 1] === 0x0a ? 2 : 1);
}

class Stopped extends Error {}

/** Calls `use` with each record and its end, until that gives false. Gives whether it has reached the end. */
function readRecords(
  bytes: Buffer,
  delimiter: string,
  use: (cells: string[], end: number) => boolean,
): boolean {
  let start = 0;
  try {
    parse(bytes, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_quotes: true,
      relax_column_count: true,
      // This takes off only the space outside quotes.
      trim: delimiter !== '\t',
      // The rest of a longer row stays one cell, so that it takes no time to refuse.
      ignore_last_delimiters: LIMITS.columns + 1,
      on_record(cells: string[], { bytes: end }) {
        if (hasSwallowedRows(cells, bytes.subarray(start, end)) || !use(cells, end)) throw new Stopped();
        start = end;
        return null;
      },
    });
    return true;
  } catch (error) {
    if (error instanceof CsvError || error instanceof Stopped) return false;
    throw error;
  }
}

/**
 * A quote that is not closed takes all up to the next quote, and the parser then keeps it as the cell's first
 * character. A cell that really starts with a quote is written with three.
 */
function hasSwallowedRows(cells: string[], written: Buffer): boolean {
  return cells.some((cell) => {
    if (!cell.startsWith('"') || !/[\r\n]/.test(cell)) return false;
    return !written.includes(`"${cell.replaceAll('"', '""')}"`);
  });
}
