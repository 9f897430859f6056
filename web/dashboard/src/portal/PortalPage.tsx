import { Link } from 'wouter';
import type { Site } from '../api/client';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { FirstSite } from '../sites/site-sources';
import { SiteFilter } from '../ui/filters';
import { NotFound, Page, Panel, Tabs } from '../ui/layout';
import { QueryResult } from '../ui/states';
import { Access } from './Access';
import { Announcements } from './Announcements';
import { Branding } from './Branding';
import { PortalSettings } from './PortalSettings';
import { PortalStatus } from './PortalStatus';
import { Subscribers } from './Subscribers';
import { TeamPortal } from './TeamPortal';
import { Votes } from './Votes';
import { usePortal } from './portal';

const TABS = [
  { name: 'votes', label: 'Votes', needs: 'portal:read', View: Votes },

  { name: 'announcements', label: 'Announcements', needs: 'announcements:read', View: Announcements },
  { name: 'subscribers', label: 'Subscribers', needs: 'portal:write', View: Subscribers },
  { name: 'setup', label: 'Setup', needs: 'portal:write', View: PortalSettings },
  { name: 'access', label: 'Sign-in', needs: 'portal:write', View: Access },
  { name: 'branding', label: 'Branding', needs: 'portal:write', View: Branding },
] as const;

export function PortalPage({ tab = 'votes' }: { tab?: string }) {
  const { sites, findSite } = useTeam();
  const [{ site: slug }, set] = useUrlState('site');
  const site = sites.length === 1 ? sites[0] : findSite(slug);
  if (sites.length === 0) return <FirstSite title="Portal" />;

  const filter = sites.length > 1 && (
    <SiteFilter value={site?.slug} onChange={(value) => set({ site: value })} />
  );
  return (
    <Page title="Portal" actions={filter}>
      {site ? <OneSite key={site.id} site={site} tab={tab} /> : <AllSites sites={sites} />}
    </Page>
  );
}

function OneSite({ site, tab }: { site: Site; tab: string }) {
  const { can } = useTeam();
  const portal = usePortal(site);
  const tabs = TABS.filter(({ needs }) => can(needs));
  const View = tabs.find(({ name }) => name === tab)?.View;
  if (!View) return <NotFound />;
  return (
    <QueryResult query={portal}>
      {(loaded) => (
        <>
          <PortalStatus site={site} offersSetup={tab !== 'setup'} />
          <Tabs
            label="Portal"
            tabs={tabs}
            current={tab}
            linkTo={(name) => `/portal/${name}?site=${site.slug}`}
          />
          <View site={site} portal={loaded} />
        </>
      )}
    </QueryResult>
  );
}

function AllSites({ sites }: { sites: Site[] }) {
  return (
    <>
      <Panel title="Choose a site">
        <p className="muted">
          A portal shows a site&apos;s roadmap and changelog to its users, and takes their votes and feedback.
        </p>
        <div className="row">
          {sites.map(({ id, slug, name }) => (
            <Link key={id} className="button" href={`/portal?site=${slug}`}>
              {name}
            </Link>
          ))}
        </div>
      </Panel>
      {useTeam().can('portal:write') && <TeamPortal />}
    </>
  );
}
