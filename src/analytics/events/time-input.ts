import { addMs, DAY, HOUR, MINUTE, SECOND } from '../../platform/clock.js';
import type { FieldType } from '../../platform/http/field-type.js';
import { Input } from '../../platform/http/input.js';
import { invalidField } from '../../platform/http/problem.js';
import { readTimestamp } from '../ingest/read-values.js';
import { MAX_FUTURE } from './event.js';
import type { TimeRange } from './time-groups.js';

const UNITS: Record<string, number> = { s: SECOND, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };
const EARLIEST = Date.UTC(1000, 0);

/** Reads a time such as 7d, which is that long ago, or one in ISO 8601. */
function readTime(text: string, now: Date): Date | null {
  const [, count, unit = ''] = /^(\d{1,9})([smhdw])$/.exec(text) ?? [];
  if (count) return new Date(Math.max(EARLIEST, now.getTime() - Number(count) * (UNITS[unit] ?? 0)));
  // In a query, the + of an offset that was not escaped arrives as a space.
  const instant = readTimestamp(text.replace(/(?<=:\d\d(?:\.\d+)?) (?=\d)/, '+'));
  return instant === null ? null : new Date(instant);
}

const TIME: FieldType = {
  schema: { type: 'string', example: '7d' },
  findError: (value) =>
    !(typeof value === 'string' && value.length <= 40 && readTime(value, new Date())) &&
    'must be in ISO 8601, or a time ago such as 30s, 30m, 1h, 7d or 1w',
};

export const TimeInput = (description: string) =>
  Input.custom(TIME, {
    query: 'one',
    description: `${description} In ISO 8601, or a time ago such as \`7d\`.`,
  });

/** Both ends belong to the period. Without `until`, so do events from devices whose clocks are ahead. */
export function readPeriod(
  { since, until }: { since?: string; until?: string },
  now: Date,
  defaultLength: number,
): TimeRange {
  const end = until ? readTime(until, now) : null;
  const start =
    (since ? readTime(since, now) : null) ??
    new Date(Math.max(EARLIEST, (end ?? now).getTime() - defaultLength));
  if (end && end < start) throw invalidField('until', 'until must not be before since');
  const latest = addMs(now, MAX_FUTURE);
  return { since: start, before: addMs(end && end < latest ? end : latest, 1) };
}
