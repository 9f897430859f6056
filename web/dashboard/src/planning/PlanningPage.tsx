import { useState } from 'react';
import { useLocation } from 'wouter';
import type { Schemas } from '../api/client';
import { useTeam } from '../shell/team';
import { FirstSite } from '../sites/site-sources';
import { StaleNotice } from '../sync/SyncStatus';
import { Icon } from '../ui/Icon';
import { Page } from '../ui/layout';
import { Progress } from '../ui/badges';
import { Empty, QueryResult, Notice } from '../ui/states';
import { pluralize, phaseName } from '../ui/format';
import { Board } from './Board';
import { ItemTable } from './ItemTable';
import { NewItemDialog } from './NewItemDialog';
import { PlanningFilters, usePlanningState } from './PlanningFilters';
import { type Filters, useSummary } from './queries';
import { TransferDialog } from './TransferDialog';

const PHASES_OPEN_AT_FIRST = 4;

export function PlanningPage() {
  const { sites, findSite, can } = useTeam();
  const { values, filters, isFiltered, clear } = usePlanningState();
  const summary = useSummary(filters);
  const [dialog, setDialog] = useState<'new' | 'export' | 'import'>();
  const [, navigate] = useLocation();
  const site = findSite(values.site) ?? (sites.length === 1 ? sites[0] : undefined);
  const stale = sites.filter((each) => each.stale);
  if (sites.length === 0) return <FirstSite title="Planning" />;

  const actions = (
    <>
      <button onClick={() => setDialog('export')}>Export</button>
      {can('roadmap:write') && (
        <button onClick={() => (site ? navigate(`/sites/${site.slug}/import`) : setDialog('import'))}>
          Import
        </button>
      )}
      {can('roadmap:write') && (
        <button className="primary" onClick={() => setDialog('new')}>
          <Icon name="plus" /> New item
        </button>
      )}
    </>
  );
  return (
    <Page title="Planning" actions={actions}>
      <PlanningFilters />
      {site || stale.length < 2 ? (
        <StaleNotice site={site ?? stale[0]} />
      ) : (
        <Notice tone="warn">{stale.length} sites have stale data. The overview shows which.</Notice>
      )}
      <QueryResult query={summary}>
        {(tally) => {
          if (tally.items === 0 && isFiltered) {
            return (
              <Empty title="No item matches">
                <button onClick={clear}>Clear the filters</button>
              </Empty>
            );
          }
          if (values.group !== 'phase' || tally.items === 0) return <Items filters={filters} />;
          return tally.byPhase.map((phase, index) => (
            <Phase
              key={phase.phase}
              tally={phase}
              filters={filters}
              startsOpen={index < PHASES_OPEN_AT_FIRST}
            />
          ));
        }}
      </QueryResult>
      {dialog === 'new' && (
        <NewItemDialog filters={filters} status="proposed" onClose={() => setDialog(undefined)} />
      )}
      {(dialog === 'export' || dialog === 'import') && (
        <TransferDialog kind={dialog} site={site} onClose={() => setDialog(undefined)} />
      )}
    </Page>
  );
}

function Items({ filters }: { filters: Filters }) {
  return usePlanningState().values.view === 'table' ? (
    <ItemTable filters={filters} />
  ) : (
    <Board filters={filters} />
  );
}

/** A closed phase loads nothing, so a roadmap may have any number of them. */
function Phase({
  tally,
  filters,
  startsOpen,
}: {
  tally: Schemas['PhaseTallyDto'];
  filters: Filters;
  startsOpen: boolean;
}) {
  const [isOpen, setOpen] = useState(startsOpen);
  return (
    <details className="phase" open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <strong>{phaseName(tally.phase)}</strong>
        <span className="muted">{pluralize(tally.items, 'item')}</span>
        <Progress done={tally.tasks.completed} total={tally.tasks.total} of="tasks done" />
      </summary>
      {isOpen && <Items filters={{ ...filters, phase: [String(tally.phase ?? 'none')] }} />}
    </details>
  );
}
