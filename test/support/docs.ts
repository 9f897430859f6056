import { readFileSync } from 'node:fs';

/** The cells, without backticks, of every table of a page whose first column has this heading. */
export function tableRows(page, heading) {
  const cellsOf = (line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.replaceAll('`', '').trim());
  const tables = readFileSync(page, 'utf8')
    .match(/(?:^\|.*\n)+/gm)
    .map((table) => table.trim().split('\n').map(cellsOf));
  return tables.filter(([[first]]) => first === heading).flatMap((rows) => rows.slice(2));
}
