import type { Status } from '../api/client';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { dayFromToday } from '../ui/format';
import type { Filters } from './queries';

const FILTER_NAMES = [
  'q',
  'status',
  'priority',
  'assignee',
  'category',
  'due',
  'phase',
  'tag',
  'source',
  'private',
  'removed',
] as const;
const SINGLE_VALUED = ['q', 'private', 'removed'];

/** The address holds these words and not days or ids, so that a saved view means the same on any day and for anyone. */
function dueFilters(due: string | undefined): Filters {
  const status: Status[] = ['proposed', 'in-progress'];
  if (due === 'overdue') return { status, dueBy: dayFromToday(-1) };
  return due === 'week' ? { status, scheduledFrom: dayFromToday(0), dueBy: dayFromToday(7) } : {};
}

export function usePlanningState() {
  const { user } = useTeam();
  const [values, set] = useUrlState('site', 'view', 'group', 'sort', 'from', ...FILTER_NAMES);
  const given = (['site', ...FILTER_NAMES] as const).flatMap((name) => {
    const value = name === 'assignee' && values.assignee === 'me' ? user.id : values[name];
    return value && name !== 'due' ? [[name, SINGLE_VALUED.includes(name) ? value : [value]] as const] : [];
  });
  return {
    values,
    set,
    // Anyone can edit a URL. The server checks the values, and its refusal is shown.
    filters: { ...dueFilters(values.due), ...Object.fromEntries(given) } satisfies Filters,
    isFiltered: FILTER_NAMES.some((name) => values[name]),
    clear: () => set(Object.fromEntries(FILTER_NAMES.map((name) => [name, '']))),
  };
}
