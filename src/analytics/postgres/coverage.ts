import { addMs, DAY, HOUR } from '../../platform/clock.js';
import type { TimeRange } from '../events/time-groups.js';

export interface StaleDay {
  day: Date;
  /** One bit for each hour. */
  hours: number;
}

/** A period, divided by where its figures are read. The three lists cover it once. */
export interface Coverage {
  days: TimeRange[];
  hours: TimeRange[];
  events: TimeRange[];
}

export const hoursOf = ({ day, hours }: StaleDay): Date[] =>
  Array.from({ length: 24 }, (_, hour) => hour).flatMap((hour) =>
    hours & (1 << hour) ? [addMs(day, hour * HOUR)] : [],
  );

/** Uses the rollup of each day and hour that lies wholly in the period and is not stale. `staleDays` are in order. */
export function coverageOf({ since, before }: TimeRange, staleDays: StaleDay[]): Coverage {
  const coverage: Coverage = { days: [], hours: [], events: [] };
  function add(ranges: TimeRange[], start: number, end: number): void {
    if (start >= end) return;
    const last = ranges.at(-1);
    if (last?.before.getTime() === start) last.before = new Date(end);
    else ranges.push({ since: new Date(start), before: new Date(end) });
  }
  const levels = [
    [DAY, coverage.days],
    [HOUR, coverage.hours],
    [1, coverage.events],
  ] as const;
  function addFresh(start: number, end: number, level = 0): void {
    const [length, ranges] = levels[level] ?? [];
    if (!length || !ranges || start >= end) return;
    const first = Math.ceil(start / length) * length;
    const last = Math.floor(end / length) * length;
    if (first >= last) return addFresh(start, end, level + 1);
    addFresh(start, first, level + 1);
    add(ranges, first, last);
    addFresh(last, end, level + 1);
  }

  let position = since.getTime();
  for (const hour of staleDays.flatMap(hoursOf)) {
    const start = Math.max(hour.getTime(), position);
    const end = Math.min(hour.getTime() + HOUR, before.getTime());
    if (start >= end) continue;
    addFresh(position, start);
    add(coverage.events, start, end);
    position = end;
  }
  addFresh(position, before.getTime());
  return coverage;
}
