import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { Promote } from '../inbox/Promote';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Bars } from '../ui/Bars';
import { Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { FactList } from '../ui/facts';
import { number } from '../ui/format';
import { TextField } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Empty, ErrorMessage, QueryResult } from '../ui/states';
import { seriesOf, useEventSummary } from './AnalyticsOverview';
import { DetailPage } from './DetailPage';
import { EventList } from './EventTable';
import { type Issue, IssueBadge } from './Issues';
import { PeriodView, type PeriodViewProps } from './PeriodView';
import { TimeChart } from './TimeChart';
import { useApps } from './queries';

const ISSUE = `${S}/issues/{id}` as const;

export function IssuePage({ site, id }: { site: Site; id: string }) {
  const path = { ...useSitePath(site), id };
  const mayWrite = useTeam().can('analytics:write');
  const issue = useQuery({
    queryKey: [path, 'issue'],
    queryFn: () => call(api.GET(ISSUE, { params: { path } })),
  });
  const apps = useApps(site).data ?? [];
  return (
    <DetailPage
      site={site}
      tab={['issues', 'Issues']}
      query={issue}
      titleOf={({ title }) => title}
      actionsOf={(loaded) => mayWrite && <Actions site={site} issue={loaded} />}
    >
      {(loaded) => (
        <div className="with-aside">
          <div className="stack">
            <PeriodView site={site} hasFixedSource>
              {(view) => <Occurrences view={view} issueId={id} />}
            </PeriodView>
          </div>
          <FactList
            facts={{
              Status: (
                <span>
                  <IssueBadge status={loaded.status} />
                </span>
              ),
              'Resolved at version':
                ['resolved', 'regressed'].includes(loaded.status) && loaded.resolvedAtVersion,
              'Newest version': loaded.newestAppVersion,
              Item: loaded.itemId && (
                <Link href={`/sites/${site.slug}/items/${loaded.itemId}`}>On the roadmap</Link>
              ),
              App: `${apps.find((app) => app.id === loaded.appId)?.name ?? ''}${loaded.isDev ? ' (development)' : ''}`,
              Type: loaded.errorType,
              Source: loaded.sourceModule,
              Errors: number(loaded.events),
              Sessions: number(loaded.sessions),
              Users: number(loaded.users),
              'First seen': <Time at={loaded.firstSeenAt} />,
              'Last seen': <Time at={loaded.lastSeenAt} />,
            }}
          />
        </div>
      )}
    </DetailPage>
  );
}

function Actions({ site, issue }: { site: Site; issue: Issue }) {
  const path = { ...useSitePath(site), id: issue.id };
  const mayPlan = useTeam().can('roadmap:write');
  const change = (body: Schemas['UpdateIssueDto']) => call(api.PATCH(ISSUE, { params: { path }, body }));
  const setStatus = useAction((status: Schemas['UpdateIssueDto']['status']) => change({ status }));
  const isOpen = issue.status === 'open' || issue.status === 'regressed';
  return (
    <>
      <ErrorMessage error={setStatus.error} />
      {mayPlan && !issue.itemId && (
        <Promote
          title={`Fix: ${issue.title}`}
          text=""
          isPrivate
          create={(body) => call(api.POST(`${ISSUE}/promote`, { params: { path }, body }))}
        />
      )}
      {isOpen ? (
        <>
          <button title="Hide it until it happens again" onClick={() => setStatus.mutate('snoozed')}>
            Snooze
          </button>
          <button onClick={() => setStatus.mutate('ignored')}>Ignore</button>
          <Confirm
            isMild
            label="Resolve"
            question="Resolve this issue?"
            action={({ text }) =>
              change({ status: 'resolved', resolvedAtVersion: text('resolvedAtVersion').trim() || null })
            }
          >
            <TextField
              label="Last version with this error"
              name="resolvedAtVersion"
              defaultValue={issue.newestAppVersion ?? ''}
              hint="You are alerted if it happens in a newer one. If this is empty, you are alerted when it happens again."
            />
          </Confirm>
        </>
      ) : (
        <button onClick={() => setStatus.mutate('open')}>Reopen</button>
      )}
    </>
  );
}

function Occurrences({ view, issueId }: { view: PeriodViewProps; issueId: string }) {
  const filters = { issueId, dataMode: 'all' as const };
  return (
    <>
      <QueryResult query={useEventSummary(view, filters)}>
        {(summary) => (
          <Panel title="When it happened">
            <TimeChart {...view} isCount series={[seriesOf(summary, 'Errors', 'errors')]} />
            {summary.topAppVersions.length > 0 && <h3>By version</h3>}
            <Bars
              bars={summary.topAppVersions.map(({ name, count }) => ({ label: name, name, value: count }))}
            />
          </Panel>
        )}
      </QueryResult>
      <Panel title="Errors">
        <EventList
          site={view.site}
          query={{ ...view.query, ...filters }}
          empty={<Empty title="None in this period">Choose a longer period.</Empty>}
        />
      </Panel>
    </>
  );
}
