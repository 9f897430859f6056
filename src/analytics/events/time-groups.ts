import { DateTime } from 'luxon';
import { addMs, HOUR } from '../../platform/clock.js';
import { forEachInSlices } from '../../platform/concurrency/time-slices.js';

export const TIME_UNITS = ['hour', 'day', 'week'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

/** Days and weeks are those of the zone, and a week starts on Monday. Hours are those of UTC. */
export interface TimeGrouping {
  unit: TimeUnit;
  timeZone: string;
  limit: number;
}

/** A day on which the clocks go back is longer, and in some zones a day touches one more hour of UTC. */
const MAX_HOURS = { hour: 1, day: 27, week: 7 * 24 + 3 };

export interface TimeRange {
  since: Date;
  before: Date;
}

type Counted<Counts> = Counts & { start: Date };

interface CountReader<Counts> {
  /** The first hours that have events, in order. */
  hours: (limit: number) => Promise<Array<Counted<Counts>>>;
  /** The quarters of these hours. Every zone's offset has been a multiple of 15 minutes since 1980. */
  quarterHours: (hours: TimeRange[]) => Promise<Array<Counted<Counts>>>;
}

/**
 * Adds counts up by hour, day or week, and gives one group more than the limit if there are more. Zones are applied here
 * and not in Postgres, which may know other names and reads "+05:30" with the opposite sign.
 */
export async function groupByTime<Counts extends Record<keyof Counts, number>>(
  { unit, timeZone, limit }: TimeGrouping,
  read: CountReader<Counts>,
): Promise<Array<Counted<Counts>>> {
  const hours = await read.hours((limit + 1) * MAX_HOURS[unit]);
  if (unit === 'hour') return hours;

  const groups = new Map<number, Counted<Counts>>();
  let current = { start: 0, end: 0 };
  function groupOf(instant: Date): typeof current {
    const time = instant.getTime();
    if (time >= current.start && time < current.end) return current;
    const start = DateTime.fromMillis(time, { zone: timeZone }).startOf(unit);
    current = { start: start.toMillis(), end: start.endOf(unit).toMillis() + 1 };
    return current;
  }
  function add({ start: instant, ...counts }: Counted<Counts>): void {
    const { start } = groupOf(instant);
    const sums = addCounts(counts as unknown as Counts, groups.get(start));
    groups.set(start, { ...sums, start: new Date(start) });
  }

  const divided: TimeRange[] = [];
  await forEachInSlices(hours, (hour) => {
    const before = addMs(hour.start, HOUR);
    if (groupOf(hour.start).end < before.getTime()) divided.push({ since: hour.start, before });
    else add(hour);
  });
  if (divided.length > 0) await forEachInSlices(await read.quarterHours(divided), add);
  return [...groups.values()].sort((a, b) => a.start.getTime() - b.start.getTime()).slice(0, limit + 1);
}

function addCounts<Counts extends Record<keyof Counts, number>>(
  counts: Counts,
  earlier: Counts | undefined,
): Counts {
  const names = Object.keys(counts) as Array<keyof Counts>;
  return Object.fromEntries(names.map((name) => [name, counts[name] + (earlier?.[name] ?? 0)])) as Counts;
}
