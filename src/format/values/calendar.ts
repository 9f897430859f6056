export interface CalendarDay {
  year: number;
  month: number;
  day: number;
}

/** Which number comes first in a date such as 03/04/2026. */
export type DateOrder = 'day-first' | 'month-first';

/** The days that the start of a text can mean, and what follows them, such as a time. */
export interface WrittenDay {
  readings: Array<CalendarDay & { order?: DateOrder }>;
  rest: string;
}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;

const YEAR = String.raw`(?<year>\d{4})`;
const DAY = String.raw`(?<day>\d{1,2})(?:st|nd|rd|th)?`;
const MONTH = String.raw`(?<month>\d{1,2})`;
const MONTH_NAME = String.raw`(?<month>[a-z]{3,9})\.?`;
const GAP = '(?:[-/.,] ?| )';

const startsWith = (pattern: string) => new RegExp(String.raw`^${pattern}(?!\d)`);

const FORMS_WITH_ONE_READING = [
  `${YEAR}${GAP}${MONTH}${GAP}${DAY}`,
  `${YEAR}年 ?${MONTH}月 ?${DAY}日`,
  String.raw`${YEAR}(?<month>\d\d)(?<day>\d\d)`,
  `${YEAR}${GAP}${MONTH_NAME}${GAP}${DAY}`,
  `${MONTH_NAME}${GAP}${DAY}${GAP}${YEAR}`,
  `${DAY}${GAP}?(?:of )?${MONTH_NAME}${GAP}?${YEAR}`,
].map(startsWith);

const DAY_AND_MONTH = startsWith(String.raw`(\d{1,2})${GAP}(\d{1,2})${GAP}(\d{4})`);

/** No date is longer, and a cap keeps the patterns cheap on hostile input. */
const MAX_DATE_LENGTH = 200;

export function parseWrittenDay(text: string): WrittenDay | null {
  if (text.length > MAX_DATE_LENGTH) return null;
  const written = text.normalize('NFKC').trim().toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '');

  for (const form of FORMS_WITH_ONE_READING) {
    const match = form.exec(written);
    if (!match?.groups) continue;
    const { year, month = '', day } = match.groups;
    const reading = { year: Number(year), month: monthNumber(month), day: Number(day) };
    return { readings: [reading].filter(exists), rest: written.slice(match[0].length) };
  }

  const match = DAY_AND_MONTH.exec(written);
  if (!match) return null;
  const first = Number(match[1]);
  const second = Number(match[2]);
  const year = Number(match[3]);
  const readings: WrittenDay['readings'] =
    first === second
      ? [{ year, month: first, day: first }]
      : [
          { year, month: second, day: first, order: 'day-first' },
          { year, month: first, day: second, order: 'month-first' },
        ];
  return { readings: readings.filter(exists), rest: written.slice(match[0].length) };
}

export function startOfDay({ year, month, day }: CalendarDay): number {
  return Date.UTC(year, month - 1, day);
}

/** The UTC day of an instant, as YYYY-MM-DD. */
export function toIsoDay(instant: Date | number): string {
  return new Date(instant).toISOString().slice(0, 10);
}

export function isInSupportedYears(instant: number): boolean {
  const year = new Date(instant).getUTCFullYear();
  return year >= 1000 && year <= 9999;
}

function monthNumber(written: string): number {
  return /^\d/.test(written) ? Number(written) : MONTHS.findIndex((name) => name.startsWith(written)) + 1;
}

function exists(reading: CalendarDay): boolean {
  const date = new Date(startOfDay(reading));
  return (
    reading.year >= 1000 && date.getUTCMonth() + 1 === reading.month && date.getUTCDate() === reading.day
  );
}
