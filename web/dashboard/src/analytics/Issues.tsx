import { Link } from 'wouter';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { byId, Table } from '../ui/Table';
import { Badge, Time, type Tone } from '../ui/badges';
import { Filter, Search } from '../ui/filters';
import { number } from '../ui/format';
import { Panel } from '../ui/layout';
import { Empty, PagedResult } from '../ui/states';
import { AppAndModeFilters } from './PeriodView';
import type { EventQuery } from './queries';

export type Issue = Schemas['CountedIssueDto'];

const ISSUE_STATES: Record<Issue['status'], [Tone, string]> = {
  open: ['warn', 'Open'],
  regressed: ['bad', 'Regressed'],
  snoozed: ['plain', 'Snoozed'],
  resolved: ['good', 'Resolved'],
  ignored: ['plain', 'Ignored'],
};

export function IssueBadge({ status }: Pick<Issue, 'status'>) {
  const [tone, label] = ISSUE_STATES[status];
  return <Badge tone={tone}>{label}</Badge>;
}

export function Issues({ site }: { site: Site }) {
  const path = useSitePath(site);
  const [{ status, dataMode, ...filters }, set] = useUrlState('status', 'dataMode', 'appId', 'q');
  const query = {
    ...filters,
    dataMode: dataMode as EventQuery['dataMode'],
    status: (status ? [status] : ['open', 'regressed']) as Array<Issue['status']>,
  };
  const issues = usePaged(
    [path, 'issues', query],
    (cursor) => call(api.GET(`${S}/issues`, { params: { path, query: { ...query, cursor } } })),
    {
      refetchInterval: 15_000,
    },
  );
  return (
    <>
      <div className="filters">
        <Filter
          label="Status"
          any="Open or regressed"
          choices={Object.entries(ISSUE_STATES).map(([name, [, label]]) => [name, label] as const)}
          value={status}
          onChange={(value) => set({ status: value })}
        />
        <AppAndModeFilters site={site} />
        <Search label="Search issues" value={filters.q} onChange={(q) => set({ q }, { replace: true })} />
      </div>
      <Panel title="Issues">
        <PagedResult
          query={issues}
          empty={
            <Empty title="No issues match">Errors that your apps send are grouped here within seconds.</Empty>
          }
        >
          {(rows) => (
            <Table
              label="Issues"
              rows={rows}
              keyOf={byId}
              columns={[
                {
                  heading: 'Issue',
                  kind: 'main',
                  cell: (issue) => (
                    <>
                      <Link href={`/sites/${site.slug}/issues/${issue.id}`}>{issue.title}</Link>{' '}
                      <IssueBadge status={issue.status} />
                      <small>{[issue.errorType, issue.sourceModule].filter(Boolean).join(' · ')}</small>
                    </>
                  ),
                },
                { heading: 'Sessions', kind: 'number', cell: ({ sessions }) => number(sessions) },
                { heading: 'Users', kind: 'number', isMinor: true, cell: ({ users }) => number(users) },
                { heading: 'Last seen', isMinor: true, cell: ({ lastSeenAt }) => <Time at={lastSeenAt} /> },
              ]}
            />
          )}
        </PagedResult>
      </Panel>
    </>
  );
}
