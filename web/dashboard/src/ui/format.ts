import type { Schemas, Status } from '../api/client';

export const STATUS_NAMES: Record<Status, string> = {
  proposed: 'Proposed',
  'in-progress': 'In progress',
  completed: 'Completed',
  paused: 'Paused',
};
export const STATUSES = Object.keys(STATUS_NAMES) as Status[];

export const PRIORITY_NAMES = { critical: 'Critical', high: 'High', medium: 'Medium', low: 'Low' };

export const MODULE_NAMES = { envelope: 'Reply', roadmaps: 'Roadmap', blog: 'Blog' };

export const number = (value: number | null): string => value?.toLocaleString() ?? '—';

export const pluralize = (count: number, noun: string): string =>
  `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

export const capitalized = (text: string): string => text.replace(/^./, (first) => first.toUpperCase());

export const phaseName = (phase: number | null): string => (phase === null ? 'No phase' : `Phase ${phase}`);

export const DAY = 86_400_000;

export const dayAt = (time: number): string => new Date(time).toISOString().slice(0, 10);

/** In the reader's own time zone. */
export const dayFromToday = (days: number): string =>
  dayAt(Date.now() - new Date().getTimezoneOffset() * 60_000 + days * DAY);

/** In UTC, because a day has no zone and must not move with the reader's. It is made once, because that is slow. */
const DAY_FORMAT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeZone: 'UTC' });

export const dayName = (day: string | null): string =>
  day ? DAY_FORMAT.format(new Date(day)).replaceAll(' ', '\u00a0') : '—';

export function actorName({ type, name }: Schemas['ActorDto']): string {
  const unnamed = {
    sync: 'A sync',
    operator: 'The operator',
    user: 'A deleted account',
    api_key: 'A deleted key',
  };
  return name === null ? unnamed[type] : type === 'api_key' ? `The key ${name}` : name;
}

export const splitTags = (typed: string): string[] => typed.split(',').filter((tag) => tag.trim());
