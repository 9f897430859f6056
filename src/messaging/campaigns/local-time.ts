import { DateTime } from 'luxon';

export interface QuietHours {
  from: string;
  until: string;
}

export interface Recurrence {
  /** A local time without an offset. */
  startsAt: string;
  timeZone: string;
  every: number;
  unit: 'hour' | 'day' | 'week' | 'month';
}

export interface StepDelay {
  delayDays?: number;
  delayMinutes?: number;
  at?: string;
}

const local = (instant: Date, zone: string) => DateTime.fromJSDate(instant, { zone });

/** The first moment from `start` on at which the clock shows `time`. */
function nextTimeOfDay(start: DateTime, time: string): DateTime {
  const today = atTimeOfDay(start, time);
  return today >= start ? today : atTimeOfDay(start.plus({ days: 1 }), time);
}

const atTimeOfDay = (day: DateTime, time: string) =>
  day.set({ hour: Number(time.slice(0, 2)), minute: Number(time.slice(3)), second: 0, millisecond: 0 });

/** When the quiet hours end, or `null` outside them. They may span midnight. */
export function endOfQuietHours(now: Date, zone: string, hours: QuietHours | null): Date | null {
  if (!hours) return null;
  const { from, until } = hours;
  const clock = local(now, zone);
  const time = clock.toFormat('HH:mm');
  const isQuiet = from < until ? from <= time && time < until : from <= time || time < until;
  return isQuiet ? nextTimeOfDay(clock, until).toJSDate() : null;
}

/**
 * The first run after `instant`. Each is counted from the start, so that a short month or a skipped hour moves only that
 * one run. Days, weeks and months keep the local time, and hours are elapsed time.
 */
export function nextRunAfter({ startsAt, timeZone, every, unit }: Recurrence, instant: Date): Date {
  const wallClock = DateTime.fromISO(startsAt, { zone: 'UTC' });
  const inZone = (time: DateTime) => DateTime.fromObject(time.toObject(), { zone: timeZone });
  const runAt = (index: number) =>
    unit === 'hour'
      ? inZone(wallClock).plus({ hours: index * every })
      : inZone(wallClock.plus({ [unit]: index * every }));
  const elapsed = local(instant, timeZone).diff(runAt(0), unit).as(unit);
  let index = Math.max(0, Math.floor(elapsed / every) - 1);
  while (runAt(index).toMillis() <= instant.getTime()) index += 1;
  return runAt(index).toJSDate();
}

export const isLocalTime = (value: unknown): boolean =>
  typeof value === 'string' &&
  /^2\d{3}-\d\d-\d\dT\d\d:\d\d$/.test(value) &&
  DateTime.fromISO(value, { zone: 'UTC' }).isValid;

/** When a step is due, given when the one before it was sent. Days are calendar days, so they keep the local time. */
export function stepDueAt(
  previous: Date,
  zone: string,
  { delayDays = 0, delayMinutes = 0, at }: StepDelay,
): Date {
  const delayed = local(previous, zone).plus({ days: delayDays }).plus({ minutes: delayMinutes });
  if (!at) return delayed.toJSDate();
  return (delayDays > 0 ? atTimeOfDay(delayed, at) : nextTimeOfDay(delayed, at)).toJSDate();
}
