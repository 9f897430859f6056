import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { Filter, Search, SiteFilter, Toggle } from '../ui/filters';
import { Checkbox } from '../ui/forms';
import { phaseName, PRIORITY_NAMES, STATUS_NAMES } from '../ui/format';
import { type Filters, useFilterValues } from './queries';

const FILTER_NAMES = ['q', 'status', 'priority', 'phase', 'tag', 'source', 'private', 'removed'] as const;
const SINGLE_VALUED = ['q', 'private', 'removed'];

export function usePlanningState() {
  const [values, set] = useUrlState('site', 'view', 'group', 'sort', ...FILTER_NAMES);
  const given = (['site', ...FILTER_NAMES] as const).flatMap((name) => {
    const value = values[name];
    return value ? [[name, SINGLE_VALUED.includes(name) ? value : [value]] as const] : [];
  });
  return {
    values,
    set,
    // Anyone can edit a URL. The server checks the values, and its refusal is shown.
    filters: Object.fromEntries(given) as Filters,
    isFiltered: FILTER_NAMES.some((name) => values[name]),
    clear: () => set(Object.fromEntries(FILTER_NAMES.map((name) => [name, '']))),
  };
}

export function PlanningFilters() {
  const { values, set, filters } = usePlanningState();
  const offered = useFilterValues({ site: filters.site }).data;
  const bind = (name: keyof typeof values) => ({
    value: values[name],
    onChange: (value: string) => set({ [name]: value }),
  });
  return (
    <div className="toolbar" role="search">
      <div className="filters">
        <Search label="Search items" value={values.q} onChange={(q) => set({ q }, { replace: !!values.q })} />
        {(useTeam().sites.length > 1 || values.site) && <SiteFilter {...bind('site')} />}
        <Filter label="Status" any="Status" choices={STATUS_NAMES} {...bind('status')} />
        <Filter label="Priority" any="Priority" choices={PRIORITY_NAMES} {...bind('priority')} />
        <Filter
          label="Phase"
          any="Phase"
          choices={[...(offered?.phase ?? []), null].map(
            (phase) => [String(phase ?? 'none'), phaseName(phase)] as const,
          )}
          {...bind('phase')}
        />
        <Filter
          label="Tag"
          any="Tag"
          choices={(offered?.tag ?? []).map((tag) => [tag, tag] as const)}
          {...bind('tag')}
        />
        <Filter
          label="Source"
          any="Source"
          choices={{ synced: 'Synced', manual: 'Manual' }}
          {...bind('source')}
        />
        <Filter
          label="Privacy"
          any="Privacy"
          choices={{ true: 'Private', false: 'Not private' }}
          {...bind('private')}
        />
      </div>
      <div className="row">
        <Toggle
          label="View"
          value={values.view === 'table' ? 'table' : 'board'}
          choices={{ board: 'Board', table: 'Table' }}
          onChange={(view) => set({ view: view === 'table' ? view : '' })}
        />
        <Checkbox
          label="Group by phase"
          checked={values.group === 'phase'}
          onChange={({ target }) => set({ group: target.checked ? 'phase' : '' })}
        />
        <Checkbox
          label="Removed items"
          checked={values.removed === 'true'}
          onChange={({ target }) => set({ removed: target.checked ? 'true' : '' })}
        />
      </div>
    </div>
  );
}
