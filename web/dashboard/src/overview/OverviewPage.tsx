import { Link } from 'wouter';
import type { Site } from '../api/client';
import { useSummary } from '../planning/queries';
import { useTeam } from '../shell/team';
import { FirstItems, FirstSite } from '../sites/site-sources';
import { Icon } from '../ui/Icon';
import { byId, Table } from '../ui/Table';
import { HealthBadge, Progress, StaleBadge, Stats, Time } from '../ui/badges';
import { number } from '../ui/format';
import { Page, Panel } from '../ui/layout';
import { QueryResult } from '../ui/states';
import { Attention } from './Attention';
import { RecentChanges } from './RecentChanges';

const urgency = ({ health, unconfirmedRemovals }: Site) =>
  ['warnings', 'failing'].indexOf(unconfirmedRemovals > 0 ? 'failing' : health);

export function OverviewPage() {
  const { sites, can } = useTeam();
  const summary = useSummary({});
  if (sites.length === 0) return <FirstSite title="Overview" />;

  const tallies = new Map(summary.data?.bySite.map((tally) => [tally.siteId, tally]));
  const add = can('sites:write') && (
    <Link className="button primary" href="/new-site">
      <Icon name="plus" /> Add a site
    </Link>
  );
  return (
    <Page title="Overview" actions={add}>
      {summary.data?.items === 0 && <FirstItems sites={sites} />}
      <Attention />
      <QueryResult query={summary}>
        {({ items, byStatus, tasks }) => (
          <Stats
            figures={{
              'Sites with sync problems': `${number(sites.filter((site) => urgency(site) >= 0).length)} of ${number(sites.length)}`,
              'Roadmap items': number(items),
              'In progress': number(byStatus.find(({ status }) => status === 'in-progress')?.items ?? 0),
              'Tasks done': tasks.total > 0 ? `${tasks.percent}%` : '—',
            }}
          />
        )}
      </QueryResult>
      <Panel title="Sites">
        <Table
          label="Sites"
          rows={sites.toSorted((a, b) => urgency(b) - urgency(a))}
          keyOf={byId}
          step={25}
          columns={[
            { heading: 'Site', kind: 'main', cell: (site) => <SiteCell site={site} /> },
            {
              heading: 'Health',
              cell: (site) => (
                <span className="row">
                  <HealthBadge site={site} />
                  <StaleBadge of={site} />
                </span>
              ),
            },
            {
              heading: 'Items completed',
              isMinor: true,
              cell: ({ id }) => (
                <Progress
                  done={tallies.get(id)?.completedItems ?? 0}
                  total={tallies.get(id)?.items ?? 0}
                  of="items completed"
                />
              ),
            },
            { heading: 'Last sync', cell: ({ lastSuccessAt }) => <Time at={lastSuccessAt} /> },
            { heading: 'Next sync', isMinor: true, cell: ({ nextSyncAt }) => <Time at={nextSyncAt} /> },
            {
              heading: 'Warnings',
              kind: 'number',
              isMinor: true,
              cell: ({ slug, openWarnings }) =>
                openWarnings > 0 ? (
                  <Link href={`/sync?site=${slug}`}>{openWarnings} open</Link>
                ) : (
                  <span className="muted">None</span>
                ),
            },
          ]}
        />
      </Panel>
      <RecentChanges />
    </Page>
  );
}

function SiteCell({ site }: { site: Site }) {
  return (
    <>
      <Link href={`/sites/${site.slug}`}>{site.name}</Link>
      {site.health === 'failing' ? (
        <small className="error">{site.lastError?.message}</small>
      ) : (
        <small>{site.domain}</small>
      )}
    </>
  );
}
