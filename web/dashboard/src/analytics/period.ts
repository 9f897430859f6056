import { DAY } from '../ui/format';

export const UNIT_LENGTHS = { hour: DAY / 24, day: DAY, week: 7 * DAY };
export type Unit = keyof typeof UNIT_LENGTHS;

export const PERIODS = { '1': '24 hours', '7': '7 days', '30': '30 days', '90': '90 days', '365': 'A year' };

/** What a chart shows. `start` and `end` are times on the zone's clocks, written as if in UTC. */
export interface ChartSpan {
  start: number;
  end: number;
  unit: Unit;
  timeZone: string;
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** The time that the zone's clocks show at an instant, written as if in UTC. */
export function clockTimeOf(instant: number, timeZone: string): number {
  const format =
    formats.get(timeZone) ??
    new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  formats.set(timeZone, format);
  return Date.parse(`${format.format(instant).replace(' ', 'T')}Z`);
}

function instantOf(clockTime: number, timeZone: string): number {
  const correct = (guess: number) => guess + clockTime - clockTimeOf(guess, timeZone);
  return correct(correct(clockTime));
}

/** The last hours, days or weeks. It starts where one of them starts, so that only the last bar is incomplete. */
export function periodOf(days: number, timeZone: string, now: number): { since: string; span: ChartSpan } {
  const unit = days === 1 ? 'hour' : days > 90 ? 'week' : 'day';
  const length = UNIT_LENGTHS[unit];
  // Hours are those of UTC, and time 0 was on a Thursday.
  const origin = unit === 'hour' ? clockTimeOf(now - (now % length), timeZone) : 4 * DAY;
  const end = origin + (Math.floor((clockTimeOf(now, timeZone) - origin) / length) + 1) * length;
  const start = end - Math.round((days * DAY) / length) * length;
  return { since: new Date(instantOf(start, timeZone)).toISOString(), span: { start, end, unit, timeZone } };
}
