import type { Location } from '../findings/findings.js';
import { LIMITS } from '../limits.js';
import { isLongerThan } from '../text/characters.js';
import { Fields, isBlank, isList, isObject } from '../text/json.js';
import { dayInSlug, readDay } from '../values/dates.js';
import { readCount, readNumber, readText } from '../values/scalars.js';
import { countTasks, type TaskCounts, taskCounts } from './item.js';

export function readItemDate(value: unknown, slug: string, place: Location): string | null {
  if (isBlank(value)) {
    const day = dayInSlug(slug);
    if (day === null) place.report('date_missing');
    return day;
  }
  const reading = readDay(value);
  if (reading.day !== null) {
    if (reading.day !== value)
      place.report('date_format', { value, action: `It was read as ${reading.day}.` });
    return reading.day;
  }
  const day = dayInSlug(slug);
  const usedSlug =
    day === null ? {} : { action: 'The date at the start of the slug was used.', variant: 'slug' };
  place.report(reading.fault === 'ambiguous' ? 'date_ambiguous' : 'date_invalid', { value, ...usedSlug });
  return day;
}

export function readPhase(value: unknown, place: Location): number | null {
  const phase = readNumber(value);
  if (phase === null && !isBlank(value)) place.report('phase_invalid', { value });
  return phase;
}

export function readVotes(value: unknown, place: Location): number | null {
  const votes = readCount(value);
  if (votes === null) place.report('count_invalid', { value, action: 'It was not used.' });
  return votes;
}

export function readTags(value: unknown, place: Location): string[] {
  const entries = typeof value === 'string' ? value.split(',') : isList(value) ? value : [value];
  const tags = new Set<string>();
  for (const entry of entries) {
    const tag = isBlank(entry) ? '' : readText(entry);
    if (tag === '' || (tag !== null && tags.has(tag))) continue;
    if (tag === null || isLongerThan(tag, LIMITS.tagCharacters) || tags.size === LIMITS.tags) {
      place.report('tag_dropped', { value: entry });
    } else {
      tags.add(tag);
    }
  }
  return [...tags];
}

/** Counts the tasks in the description. The counts that were sent are used only if it has none. */
export function readTasks(value: unknown, description: string, place: Location): TaskCounts {
  const counted = countTasks(description);
  if (isBlank(value) || (typeof value === 'object' && Object.keys(value ?? {}).length === 0)) return counted;

  const sent = readSentCounts(value);
  if (counted.total > 0) {
    const agree = sent?.total === counted.total && sent.completed === counted.completed;
    if (!agree) place.report('tasks_recounted', { value });
    return counted;
  }
  if (!sent) place.report('tasks_invalid', { value });
  return sent ?? counted;
}

function readSentCounts(value: unknown): TaskCounts | null {
  if (!isObject(value)) return null;
  const fields = new Fields(value);
  const total = readCount(fields.get('total'));
  const completed = readCount(fields.get('completed'));
  if (total === null || completed === null || completed > total) return null;
  const remaining = fields.get('remaining');
  return isBlank(remaining) || readCount(remaining) === total - completed
    ? taskCounts(total, completed)
    : null;
}
