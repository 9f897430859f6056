import { zipSync } from 'fflate';
import { readSheet } from 'read-excel-file/universal';
import { unescapeHtml } from '../../markdown/html-tags.js';
import { foldWord, toStorableText } from '../../text/characters.js';
import { type ImportOptions, UnreadableFile } from '../sources.js';
import { inMemory, listZip, notAWorkbook, partsOfWorkbook } from '../zip.js';
import {
  checkColumnCount,
  checkRowCount,
  checkRowNumber,
  findHeader,
  type Row,
  rowsBelow,
  type Table,
  widestRow,
} from './table.js';

const MAX_SHEETS_SEARCHED = 20;
const CELL_WITH_VALUE = /<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)["'][^<>]{0,200}(?<!\/)>(?!<\/)/g;

interface Sheet {
  name: string;
  /** From 1. */
  number: number;
  isHidden: boolean;
  path: string;
}

/** Reads the sheet that the options name, or else the first visible one that has a header. */
export async function parseWorkbook(
  bytes: Buffer,
  { sheet: wanted, columns }: ImportOptions,
): Promise<Table & { sheet: string }> {
  // The parts are inflated here, where their sizes and checksums are checked, and only then given to the library.
  const parts = new Map<string, Buffer>();
  for (const file of partsOfWorkbook(await listZip(inMemory('', bytes), undefined, notAWorkbook)))
    parts.set(file.name, await file.inflate());
  const sheets = chooseSheets(listSheets(parts), wanted);
  const archive = zipSync(
    Object.fromEntries([...parts].map(([name, part]) => [name, new Uint8Array(part)])),
    { level: 0 },
  );

  let fallback: (Table & { sheet: string }) | undefined;
  for (const sheet of sheets) {
    checkExtent(parts.get(sheet.path)?.toString('latin1') ?? '');
    const rows = await readRows(archive, sheet);
    const found = findHeader(rows, columns);
    const header = found?.header ?? widestRow(rows);
    const table = header && { header, rows: rowsBelow(header, rows), sheet: sheet.name };
    if (table && found && table.rows.length > 0) return table;
    fallback ??= table;
  }
  if (!fallback) throw new UnreadableFile('it is empty', 'Fill it in, or leave it out.');
  return fallback;
}

function listSheets(parts: Map<string, Buffer>): Sheet[] {
  const tagsIn = (path: string, tag: string) =>
    parts
      .get(path)
      ?.toString()
      .match(new RegExp(`<(?:\\w+:)?${tag}\\s(?:"[^"<]*"|[^<>"])*>`, 'g')) ?? [];
  const attribute = (tag: string, name: string) =>
    unescapeHtml(new RegExp(`\\s${name}=(["'])(.*?)\\1`).exec(tag)?.[2] ?? '');
  const paths = new Map(
    tagsIn('xl/_rels/workbook.xml.rels', 'Relationship').map((tag) => [
      attribute(tag, 'Id'),
      attribute(tag, 'Target').replace(/^(?:\/?xl\/)?/, 'xl/'),
    ]),
  );
  return tagsIn('xl/workbook.xml', 'sheet').map((tag, index) => ({
    name: toStorableText(attribute(tag, 'name')).slice(0, 100),
    number: index + 1,
    isHidden: /hidden/i.test(attribute(tag, 'state')),
    path: paths.get(attribute(tag, '\\w+:id')) ?? '',
  }));
}

function chooseSheets(sheets: Sheet[], wanted: string | undefined): Sheet[] {
  if (sheets.length === 0) throw notAWorkbook();
  // A chart can be a sheet too.
  const tables = sheets.filter(({ path }) => !path.includes('chartsheets/'));
  if (!wanted) return tables.filter(({ isHidden }) => !isHidden).slice(0, MAX_SHEETS_SEARCHED);
  const named =
    tables.find(({ name }) => name === wanted) ??
    tables.find(({ name }) => foldWord(name) === foldWord(wanted));
  if (named) return [named];
  const names = tables.slice(0, MAX_SHEETS_SEARCHED).map(({ name }) => name);
  throw new UnreadableFile(`it has no sheet named "${wanted}"`, `Its sheets are: ${names.join(', ')}.`);
}

/** The library fills every gap, so one far-off cell would take gigabytes. */
function checkExtent(xml: string): void {
  for (const [, letters = '', row] of xml.matchAll(CELL_WITH_VALUE)) {
    checkColumnCount(
      [...letters.slice(0, 4)].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0),
    );
    checkRowNumber(Number(row));
  }
  // No spreadsheet has a row with such a number, and the library would make all those above it.
  if (/<(?:\w+:)?row\s[^<>]{0,200}\br=["'](?:[2-9]\d{6}|\d{8})/.test(xml)) throw notAWorkbook();
}

async function readRows(archive: Uint8Array, { number }: Sheet): Promise<Row[]> {
  const data: unknown[][] = await readSheet(new Blob([archive as Uint8Array<ArrayBuffer>]), number).catch(
    () => {
      throw notAWorkbook();
    },
  );
  const rows = data
    .map((values, index) => ({ number: index + 1, cells: values.map(toCell) }))
    .filter(({ cells }) => cells.some(Boolean));
  checkRowCount(rows.length);
  return rows;
}

function toCell(value: unknown): string {
  // A workbook's dates have no time zone. The library gives them as UTC.
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString().slice(0, 10);
  if (typeof value === 'string') return toStorableText(value);
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
}
