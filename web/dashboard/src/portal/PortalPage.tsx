import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, call, S, type Site } from '../api/client';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { FirstSite } from '../sites/site-sources';
import { SiteFilter } from '../ui/filters';
import { NotFound, Page, Panel, Tabs } from '../ui/layout';
import { QueryResult, Notice } from '../ui/states';
import { Announcements } from './Announcements';
import { Changelog } from './Changelog';
import { Inbox } from './Inbox';
import { PortalSettings } from './PortalSettings';
import { Subscribers } from './Subscribers';
import { Votes } from './Votes';

const TABS = [
  { name: 'feedback', label: 'Feedback', needs: 'feedback:read', View: Inbox },
  { name: 'votes', label: 'Votes', needs: 'portal:read', View: Votes },
  { name: 'changelog', label: 'Changelog', needs: 'changelog:read', View: Changelog },
  { name: 'announcements', label: 'Announcements', needs: 'announcements:read', View: Announcements },
  { name: 'subscribers', label: 'Subscribers', needs: 'portal:write', View: Subscribers },
  { name: 'setup', label: 'Setup', needs: 'portal:write', View: PortalSettings },
] as const;

export function PortalPage({ tab = 'feedback' }: { tab?: string }) {
  const { sites, findSite } = useTeam();
  const [{ site: slug }, set] = useUrlState('site', 'open');
  const site = sites.length === 1 ? sites[0] : findSite(slug);
  if (sites.length === 0) return <FirstSite title="Portal" />;

  const filter = sites.length > 1 && (
    <SiteFilter value={site?.slug} onChange={(value) => set({ site: value, open: '' })} />
  );
  return (
    <Page title="Portal" actions={filter}>
      {site ? <OneSite key={site.id} site={site} tab={tab} /> : <AllSites sites={sites} />}
    </Page>
  );
}

function OneSite({ site, tab }: { site: Site; tab: string }) {
  const { can } = useTeam();
  const path = useSitePath(site);
  const portal = useQuery({
    queryKey: [path, 'portal'],
    queryFn: () => call(api.GET(`${S}/portal`, { params: { path } })),
  });
  const tabs = TABS.filter(({ needs }) => can(needs));
  const View = tabs.find(({ name }) => name === tab)?.View;
  if (!View) return <NotFound />;
  return (
    <QueryResult query={portal}>
      {(loaded) => (
        <>
          {loaded.enabled ? (
            <p className="muted">
              Public at{' '}
              <a href={loaded.url ?? ''} target="_blank" rel="noreferrer">
                {loaded.url}
              </a>
            </p>
          ) : (
            <Notice tone="info">
              <span>The portal is off, so the public sees nothing of {site.name}.</span>
              {can('portal:write') && tab !== 'setup' && (
                <Link href={`/portal/setup?site=${site.slug}`}>Set it up</Link>
              )}
            </Notice>
          )}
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
      <Inbox />
    </>
  );
}
