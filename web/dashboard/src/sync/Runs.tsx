import { useState } from 'react';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { Dialog } from '../ui/dialogs';
import { Panel } from '../ui/layout';
import { Time } from '../ui/badges';
import { Empty, PagedResult } from '../ui/states';
import { byId, Table } from '../ui/Table';
import { pluralize, number } from '../ui/format';
import { Report, RunBadge, summarize } from './Report';

type Run = Schemas['RunDto'];

function outcomeOf(run: Run): string {
  const { error, warnings } = run;
  const serious = warnings.filter(({ severity }) => severity !== 'notice').length;
  return error?.message ?? `${summarize(run)}${serious > 0 ? ` (${pluralize(serious, 'warning')})` : ''}`;
}

export function Runs({ site }: { site: Site }) {
  const path = useSitePath(site);
  const [open, setOpen] = useState<Run>();
  const runs = usePaged(
    [path, 'runs'],
    (cursor) => call(api.GET(`${S}/sync-runs`, { params: { path, query: { cursor, limit: 10 } } })),
    { refetchInterval: 30_000 },
  );
  return (
    <Panel title="Runs">
      <PagedResult
        query={runs}
        empty={<Empty title="No runs yet">Choose Sync now, or wait for the schedule.</Empty>}
      >
        {(rows) => (
          <Table
            label="Runs"
            rows={rows}
            keyOf={byId}
            columns={[
              { heading: 'Started', cell: ({ startedAt }) => <Time at={startedAt} /> },
              { heading: 'Result', cell: ({ status }) => <RunBadge status={status} /> },
              { heading: 'Outcome', kind: 'main', isMinor: true, cell: outcomeOf },
              {
                heading: 'Started by',
                isMinor: true,
                cell: ({ trigger }) => (trigger === 'manual' ? 'Sync now' : 'Schedule'),
              },
              { heading: 'Duration', kind: 'number', cell: ({ durationMs }) => `${number(durationMs)} ms` },
              {
                heading: 'Report',
                kind: 'actions',
                cell: (run) => <button onClick={() => setOpen(run)}>Report</button>,
              },
            ]}
          />
        )}
      </PagedResult>
      {open && (
        <Dialog
          title={`Run of ${new Date(open.startedAt).toLocaleString()}`}
          onClose={() => setOpen(undefined)}
        >
          <Report report={open} />
        </Dialog>
      )}
    </Panel>
  );
}
