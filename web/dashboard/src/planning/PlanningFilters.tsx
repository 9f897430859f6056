import { useState } from 'react';
import { useMemberNames, useTeam } from '../shell/team';
import { Filter, Search, SiteFilter, Toggle } from '../ui/filters';
import { phaseName, PRIORITY_NAMES, STATUS_NAMES } from '../ui/format';
import { Checkbox } from '../ui/forms';
import { useTitle } from '../ui/title';
import { SavedViews } from './SavedViews';
import { useFilterValues } from './queries';
import { usePlanningState } from './state';

const VIEWS = { board: 'Board', table: 'Table', timeline: 'Timeline' };

/** These are behind "More filters" until one of them is set. */
const RARE_FILTERS = ['phase', 'tag', 'source', 'private', 'removed'] as const;

export function PlanningFilters() {
  const { values, set, filters } = usePlanningState();
  const offered = useFilterValues({ site: filters.site }).data;
  const bind = (name: keyof typeof values) => ({
    value: values[name],
    onChange: (value: string) => set({ [name]: value }),
  });
  const members = useMemberNames();
  const [wantsAll, setWantsAll] = useState(false);
  const showsAll = wantsAll || RARE_FILTERS.some((name) => values[name]);
  // They stay in view after the last of them has been cleared.
  if (showsAll && !wantsAll) setWantsAll(true);
  const named = (names: string[] = []) => names.map((name) => [name, name] as const);
  const view = values.view === 'table' || values.view === 'timeline' ? values.view : 'board';
  useTitle(VIEWS[view], 'tab');

  return (
    <div className="toolbar" role="search">
      <div className="row">
        <Toggle
          label="View"
          value={view}
          choices={VIEWS}
          onChange={(next) => set({ view: next === 'board' ? '' : next })}
        />
        <SavedViews />
        {view !== 'timeline' && (
          <Checkbox
            label="Group by phase"
            checked={values.group === 'phase'}
            onChange={({ target }) => set({ group: target.checked ? 'phase' : '' })}
          />
        )}
      </div>
      <div className={showsAll ? 'filters' : 'filters few'}>
        <Search label="Search items" value={values.q} onChange={(q) => set({ q }, { replace: !!values.q })} />
        {(useTeam().sites.length > 1 || values.site) && <SiteFilter {...bind('site')} />}
        <Filter label="Status" any="Status" choices={STATUS_NAMES} {...bind('status')} />
        <Filter label="Priority" any="Priority" choices={PRIORITY_NAMES} {...bind('priority')} />
        <Filter
          label="Assignee"
          any="Assignee"
          choices={{ me: 'Me', none: 'Nobody', ...members }}
          {...bind('assignee')}
        />
        <Filter label="Category" any="Category" choices={named(offered?.category)} {...bind('category')} />
        <Filter
          label="Due"
          any="Due"
          choices={{ overdue: 'Overdue', week: 'Within a week' }}
          {...bind('due')}
        />
        {showsAll ? (
          <>
            <Filter
              label="Phase"
              any="Phase"
              choices={[...(offered?.phase ?? []), null].map(
                (phase) => [String(phase ?? 'none'), phaseName(phase)] as const,
              )}
              {...bind('phase')}
            />
            <Filter label="Tag" any="Tag" choices={named(offered?.tag)} {...bind('tag')} />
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
            <Checkbox
              label="Removed items"
              checked={values.removed === 'true'}
              onChange={({ target }) => set({ removed: target.checked ? 'true' : '' })}
            />
          </>
        ) : (
          <button className="quiet" onClick={() => setWantsAll(true)}>
            More filters
          </button>
        )}
      </div>
    </div>
  );
}
