import { zipSync } from 'fflate';
import writeWorkbook from 'write-excel-file/node';

/** A zip of { name: text or bytes }. */
export const zip = (files, level = 6) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(
        Object.entries(files).map(([name, content]) => [name, new Uint8Array(Buffer.from(content))]),
      ),
      { level },
    ),
  );

/** An .xlsx of { name of the sheet: rows }, written by another library than the one that Copper reads with. */
export function workbook(sheets) {
  const toCell = (value) => (value instanceof Date ? { value, format: 'dd/mm/yyyy' } : value);
  return writeWorkbook(
    Object.entries(sheets).map(([sheet, rows]) => ({ sheet, data: rows.map((row) => row.map(toCell)) })),
  ).toBuffer();
}

export const page = (title, more = '', body = 'Text') =>
  `---\ntitle: ${title}\nstatus: paused\n${more}---\n${body}\n`;
