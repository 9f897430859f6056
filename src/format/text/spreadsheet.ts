// A spreadsheet runs a cell that starts with one of these, unless an apostrophe comes first. A cell that already
// starts with apostrophes gets one more, so that reading takes off exactly what writing put on.
const FORMULA = /^'*(?:\t|\s*[=+\-@＝＋－＠])/;

export const escapeFormula = (cell: string): string => (FORMULA.test(cell) ? `'${cell}` : cell);

export const unescapeFormula = (cell: string): string =>
  cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
