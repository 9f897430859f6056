import { useState } from 'react';
import { useLocation } from 'wouter';
import type { Schemas } from '../api/client';
import { useTeam } from '../shell/team';
import { FirstItems, FirstSite } from '../sites/site-sources';
import { StaleNotice } from '../sync/notices';
import { Icon } from '../ui/Icon';
import { Progress } from '../ui/badges';
import { phaseName, pluralize } from '../ui/format';
import { Page } from '../ui/layout';
import { Empty, Notice, QueryResult } from '../ui/states';
import { Board } from './Board';
import { BulkBar } from './BulkBar';
import { ItemTable } from './ItemTable';
import { NewItemDialog } from './NewItemDialog';
import { PlanningFilters } from './PlanningFilters';
import { Timeline } from './Timeline';
import { TransferDialog } from './TransferDialog';
import { useSummary, type Filters } from './queries';
import { SelectionContext, useSelectionState } from './selection';
import { usePlanningState } from './state';

const PHASES_OPEN_AT_FIRST = 4;

export function PlanningPage() {
  const { sites, findSite, can } = useTeam();
  const { values, filters, isFiltered, clear } = usePlanningState();
  const site = findSite(values.site) ?? (sites.length === 1 ? sites[0] : undefined);
  const summary = useSummary(filters);
  const [dialog, setDialog] = useState<'new' | 'export' | 'import'>();
  const [, navigate] = useLocation();
  const selection = useSelectionState(JSON.stringify([filters, values.view, values.from]));
  const mayWrite = can('roadmap:write');
  const stale = sites.filter((each) => each.modules.roadmaps.stale);
  if (sites.length === 0) return <FirstSite title="Roadmap" />;

  const actions = (
    <>
      <button onClick={() => setDialog('export')}>Export</button>
      {mayWrite && (
        <button onClick={() => (site ? navigate(`/sites/${site.slug}/import`) : setDialog('import'))}>
          Import
        </button>
      )}
      {mayWrite && (
        <button className="primary" onClick={() => setDialog('new')}>
          <Icon name="plus" /> New item
        </button>
      )}
    </>
  );
  return (
    <Page title="Roadmap" actions={actions}>
      <PlanningFilters />
      {site || stale.length < 2 ? (
        <StaleNotice site={site ?? stale[0]} module="roadmaps" />
      ) : (
        <Notice tone="warn">{stale.length} sites have stale data. The overview shows which.</Notice>
      )}
      <SelectionContext value={mayWrite ? selection : null}>
        <QueryResult query={summary}>
          {(tally) => {
            if (tally.items === 0 && isFiltered) {
              return (
                <Empty title="No item matches">
                  <button onClick={clear}>Clear the filters</button>
                </Empty>
              );
            }
            if (tally.items === 0)
              return <FirstItems sites={site ? [site] : sites} onAdd={() => setDialog('new')} />;
            if (values.view === 'timeline') return <Timeline filters={filters} />;
            if (values.group !== 'phase') return <Items filters={filters} />;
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
      </SelectionContext>
      {mayWrite && <BulkBar selection={selection} />}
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
