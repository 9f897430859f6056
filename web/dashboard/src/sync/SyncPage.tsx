import { Link } from 'wouter';
import type { Site } from '../api/client';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { NoEndpoint } from '../sites/SitePage';
import { FirstSite } from '../sites/site-sources';
import { byId, Table } from '../ui/Table';
import { HealthBadge, StaleBadge, Time } from '../ui/badges';
import { SiteFilter } from '../ui/filters';
import { Page, Panel } from '../ui/layout';
import { Notice } from '../ui/states';
import { OpenWarnings } from './OpenWarnings';
import { Runs } from './Runs';
import { Snapshots } from './Snapshots';
import { SyncNow, SyncStatus } from './SyncStatus';

export function SyncPage() {
  const { sites, findSite } = useTeam();
  const [{ site: slug }, set] = useUrlState('site');
  const site = findSite(slug);
  if (sites.length === 0) return <FirstSite title="Sync" />;

  const actions = (
    <>
      <SiteFilter value={site?.slug} onChange={(value) => set({ site: value })} />
      {site && <SyncNow key={site.id} site={site} isMain />}
    </>
  );
  return (
    <Page title="Sync" actions={actions}>
      {!site && sites.every(({ health }) => health === 'manual') && (
        <Notice tone="info">No site has an endpoint yet. Choose a site below to connect one.</Notice>
      )}
      {site ? <OneSite key={site.id} site={site} /> : <AllSites sites={sites} />}
    </Page>
  );
}

function OneSite({ site }: { site: Site }) {
  if (site.health === 'manual') return <NoEndpoint site={site} />;
  return (
    <>
      <SyncStatus site={site} />
      <OpenWarnings site={site} />
      <Runs site={site} />
      <Snapshots site={site} />
    </>
  );
}

function AllSites({ sites }: { sites: Site[] }) {
  return (
    <>
      <Panel title="Sites">
        <Table
          label="Sites"
          rows={sites}
          keyOf={byId}
          step={25}
          columns={[
            {
              heading: 'Site',
              kind: 'main',
              cell: ({ slug, name }) => <Link href={`/sync?site=${slug}`}>{name}</Link>,
            },
            {
              heading: 'Health',
              cell: (site) => (
                <span className="row">
                  <HealthBadge site={site} />
                  <StaleBadge of={site} />
                </span>
              ),
            },
            { heading: 'Last sync', isMinor: true, cell: ({ lastSuccessAt }) => <Time at={lastSuccessAt} /> },
            { heading: 'Next sync', isMinor: true, cell: ({ nextSyncAt }) => <Time at={nextSyncAt} /> },
            { heading: 'Sync now', kind: 'actions', cell: (site) => <SyncNow site={site} /> },
          ]}
        />
      </Panel>
      <OpenWarnings />
    </>
  );
}
