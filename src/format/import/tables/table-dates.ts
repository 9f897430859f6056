import type { Location } from '../../findings/findings.js';
import { type DateOrder, parseWrittenDay, toIsoDay } from '../../values/calendar.js';
import { readDay } from '../../values/dates.js';

const TWO_DIGIT_YEAR = /^(\d{1,2}([-/. ])(?:\d{1,2}|[a-z]{3,9})\2)(\d\d)(?![\d:])/i;

export const withCentury = (cell: string): string =>
  cell.trim().replace(TWO_DIGIT_YEAR, (_, start: string, __, year: string) => `${start}20${year}`);

/** A date cell that has lost its format shows the days since 30 December 1899. Five digits reach back to 1927. */
export function fromDayNumber(cell: string, firstYear = 2000): string | null {
  const days = /^\s*\d{5}(?:[.,]\d+)?\s*$/.test(cell) ? Number.parseInt(cell, 10) : 0;
  const date = new Date(Date.UTC(1899, 11, 30 + days));
  return days > 0 && date.getUTCFullYear() >= firstYear && date.getUTCFullYear() < 2100
    ? toIsoDay(date)
    : null;
}

/**
 * Finds one date order for a whole column. A date such as 25/06/2026 in one row decides how 03/04/2026 is read in
 * another.
 */
export function findDateOrder(cells: string[]): DateOrder | undefined {
  const orders = new Set<DateOrder>();
  for (const cell of cells) {
    const [only, another] = parseWrittenDay(withCentury(cell))?.readings ?? [];
    if (only?.order && !another) orders.add(only.order);
  }
  return orders.size === 1 ? [...orders][0] : undefined;
}

/** Returns the cell as YYYY-MM-DD. A cell that is not a date is passed on unchanged, and `readItem` reports it. */
export function readDateCell(cell: string, order: DateOrder | undefined, place: Location): string | null {
  // Notion writes a range as its start, an arrow and its end.
  const [start = ''] = cell.split(' → ', 1);
  const written = fromDayNumber(start) ?? withCentury(start);
  const reading = readDay(written, order);
  if (reading.day !== null) {
    if (written !== start.trim())
      place.report('date_guessed', { value: cell, action: `It was read as ${reading.day}.` });
    return reading.day;
  }
  if (reading.fault === 'invalid') return cell;
  const fix =
    'No other date in the column settles it. Import with dateOrder=day-first or month-first, or write YYYY-MM-DD.';
  place.report('date_ambiguous', { value: cell, action: 'It was not used.', fix });
  return null;
}
