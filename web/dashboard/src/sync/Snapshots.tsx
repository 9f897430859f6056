import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, call, S, type Schemas, type Site, urlOf } from '../api/client';
import { usePaged } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { Dialog } from '../ui/dialogs';
import { Panel } from '../ui/layout';
import { Badge, Time } from '../ui/badges';
import { Empty, PagedResult, QueryResult } from '../ui/states';
import { byId, Table } from '../ui/Table';
import { MODULE_NAMES, number } from '../ui/format';

type Snapshot = Schemas['SnapshotSummaryDto'];

const SHOWN_CHARACTERS = 100_000;

export function Snapshots({ site }: { site: Site }) {
  const path = useSitePath(site);
  const [open, setOpen] = useState<Snapshot>();
  const snapshots = usePaged(
    [path, 'snapshots'],
    (cursor) => call(api.GET(`${S}/snapshots`, { params: { path, query: { cursor, limit: 5 } } })),
    { refetchInterval: 30_000 },
  );
  return (
    <Panel title="Snapshots">
      <PagedResult
        query={snapshots}
        empty={<Empty title="No snapshots yet">One is kept each time that the site's content changes.</Empty>}
      >
        {(rows) => (
          <Table
            label="Snapshots"
            rows={rows}
            keyOf={byId}
            columns={[
              { heading: 'No.', cell: (row) => row.number },
              {
                heading: 'State',
                cell: (row) =>
                  row !== rows[0] ? (
                    <Badge>Replaced</Badge>
                  ) : row.stale ? (
                    <Badge tone="warn">Stale</Badge>
                  ) : (
                    <Badge tone="good">Fresh</Badge>
                  ),
              },
              {
                heading: 'Readable',
                kind: 'main',
                isMinor: true,
                cell: ({ readableModules }) =>
                  readableModules.map((name) => MODULE_NAMES[name]).join(', ') || 'No modules',
              },
              { heading: 'First sent', isMinor: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
              { heading: 'Last confirmed', cell: ({ fetchedAt }) => <Time at={fetchedAt} /> },
              {
                heading: 'Size',
                kind: 'number',
                isMinor: true,
                cell: ({ sizeBytes }) => `${number(Math.ceil(sizeBytes / 1000))} KB`,
              },
              {
                heading: 'View',
                kind: 'actions',
                cell: (row) => <button onClick={() => setOpen(row)}>View</button>,
              },
            ]}
          />
        )}
      </PagedResult>
      {open && (
        <Dialog title={`Snapshot ${open.number}`} onClose={() => setOpen(undefined)}>
          <Content path={{ ...path, id: open.id }} />
        </Dialog>
      )}
    </Panel>
  );
}

function Content({ path }: { path: { team: string; site: string; id: string } }) {
  const text = useQuery({
    queryKey: [path, 'snapshot'],
    queryFn: async () =>
      JSON.stringify((await call(api.GET(`${S}/snapshots/{id}`, { params: { path } }))).modules, null, 2),
  });
  return (
    <>
      <QueryResult query={text}>
        {(json) => (
          <pre tabIndex={0}>
            {json.length > SHOWN_CHARACTERS ? `${json.slice(0, SHOWN_CHARACTERS)}\n…` : json}
          </pre>
        )}
      </QueryResult>
      <a href={urlOf(`${S}/snapshots/{id}`, path)} download="snapshot.json">
        Download all of it
      </a>
    </>
  );
}
