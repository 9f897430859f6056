import { type DateOrder, isInSupportedYears, parseWrittenDay, startOfDay, toIsoDay } from './calendar.js';

export type DayReading = { day: string } | { day: null; fault: 'ambiguous' | 'invalid' };

const MINUTE_MS = 60_000;
const DAY_MS = 24 * 60 * MINUTE_MS;

const TIME = new RegExp(
  [
    String.raw`^(?:t|,? (?:at )?)(?<hour>\d{1,2}):?(?<minute>\d\d)(?::?(?<second>\d\d(?:[.,]\d+)?))?`,
    '(?: ?(?<half>[ap])\\.?m\\.?)?',
    String.raw` ?(?<zone>[a-z]{1,5})? ?(?:(?<sign>[+-])(?<zoneHours>\d{1,2})(?::?(?<zoneMinutes>\d\d))?)?`,
    String.raw`(?: ?\(.*\)|\[.*\]| [a-z]{3,5})?$`,
  ].join(''),
);

/** What `String(date)` gives in JavaScript. */
const PRINTED_BY_JAVASCRIPT = /^[A-Z][a-z]{2} [A-Z][a-z]{2} \d\d \d{4} \d\d:\d\d:\d\d GMT[+-]\d{4}/;

/** The calendar day that a value names. `order` settles dates such as 03/04/2026. */
export function readDay(value: unknown, order?: DateOrder): DayReading {
  const moment = parseMoment(value, order);
  if (typeof moment === 'string') return { day: null, fault: moment };
  // YAML reads `2026-03-10` as midnight UTC, which a server west of Greenwich prints as 9 March.
  const isBareDay = PRINTED_BY_JAVASCRIPT.test(String(value).trim()) && moment.instant % DAY_MS === 0;
  return { day: toIsoDay(isBareDay ? moment.instant : moment.dayAsWritten) };
}

/** The instant that a value names, in ISO 8601. A value without a zone is taken as UTC. */
export function readInstant(value: unknown): string | null {
  const moment = parseMoment(value);
  return typeof moment === 'string' || !moment.isZoneKnown ? null : new Date(moment.instant).toISOString();
}

/** The day that a slug such as 2026-03-10-dark-mode starts with. */
export function dayInSlug(slug: string): string | null {
  const prefix = /^\d{4}-\d\d-\d\d(?!\d)/.exec(slug);
  return prefix && readDay(prefix[0]).day;
}

interface Moment {
  dayAsWritten: number;
  instant: number;
  isZoneKnown: boolean;
}

function parseMoment(value: unknown, order?: DateOrder): Moment | 'ambiguous' | 'invalid' {
  const written =
    typeof value === 'string' || typeof value === 'number' ? parseWrittenDay(String(value)) : null;
  const time = written && parseTime(written.rest);
  if (!written || !time) return 'invalid';

  const { readings } = written;
  const reading = readings.length > 1 ? readings.find((each) => each.order === order) : readings[0];
  if (!reading) return readings.length > 1 ? 'ambiguous' : 'invalid';

  const dayAsWritten = startOfDay(reading);
  const instant = dayAsWritten + time.msAfterUtcMidnight;
  return isInSupportedYears(instant) ? { dayAsWritten, instant, isZoneKnown: time.isZoneKnown } : 'invalid';
}

function parseTime(text: string): { msAfterUtcMidnight: number; isZoneKnown: boolean } | null {
  if (text === '' || text === '.') return { msAfterUtcMidnight: 0, isZoneKnown: true };
  const parts = TIME.exec(text)?.groups;
  if (!parts) return null;

  const { half, zone, sign, second = '0', zoneHours = '0', zoneMinutes = '0' } = parts;
  const written = Number(parts.hour);
  const minute = Number(parts.minute);
  const seconds = Number(second.replace(',', '.'));
  if (written > (half ? 12 : 24) || minute > 59 || seconds >= 61) return null;

  const hour = half ? (written % 12) + (half === 'p' ? 12 : 0) : written;
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return {
    msAfterUtcMidnight: (hour * 60 + minute - offset) * MINUTE_MS + Math.round(seconds * 1000),
    // An abbreviation such as CST or IST stands for several zones.
    isZoneKnown: sign !== undefined || zone === undefined || ['z', 'ut', 'utc', 'gmt'].includes(zone),
  };
}
