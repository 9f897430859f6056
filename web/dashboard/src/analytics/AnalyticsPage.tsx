import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Site } from '../api/client';
import { useTeam } from '../shell/team';
import { OneSitePage } from '../sites/OneSitePage';
import { NotFound, Tabs } from '../ui/layout';
import { Empty, PagedResult } from '../ui/states';
import { AnalyticsOverview } from './AnalyticsOverview';
import { AnalyticsSetup } from './AnalyticsSetup';
import { AppUsers } from './AppUsers';
import { EventExplorer } from './EventExplorer';
import { Funnels } from './Funnels';
import { Issues } from './Issues';
import { Metrics } from './Metrics';
import { Questionnaires } from './Questionnaires';
import { analyticsPath, useApps } from './queries';

const TABS = [
  { name: 'overview', label: 'Overview', View: AnalyticsOverview },
  { name: 'metrics', label: 'Metrics', View: Metrics },
  { name: 'funnels', label: 'Funnels', View: Funnels },
  { name: 'issues', label: 'Issues', View: Issues },
  { name: 'events', label: 'Events', View: EventExplorer },
  { name: 'users', label: 'Users', needs: 'people:read', View: AppUsers },
  { name: 'questionnaires', label: 'Questionnaires', View: Questionnaires },
  { name: 'setup', label: 'Setup', View: AnalyticsSetup },
] as const;

export function AnalyticsPage({ tab = 'overview' }: { tab?: string }) {
  const { can } = useTeam();
  const tabs = TABS.filter((each) => !('needs' in each) || can(each.needs));
  const View = tabs.find(({ name }) => name === tab)?.View;
  if (!View) return <NotFound />;
  return (
    <OneSitePage title="Analytics" feature="analytics">
      {(site) => (
        <>
          <Tabs label="Analytics" tabs={tabs} current={tab} linkTo={(name) => analyticsPath(site, name)} />
          {tab === 'setup' ? (
            <View site={site} />
          ) : (
            <WithApp site={site}>
              <View site={site} />
            </WithApp>
          )}
        </>
      )}
    </OneSitePage>
  );
}

function WithApp({ site, children }: { site: Site; children: ReactNode }) {
  const empty = (
    <div className="panel">
      <Empty title="Analytics is off for this site">
        <Link href={analyticsPath(site, 'setup')}>Add an app</Link> to take events from a website, a server or
        a mobile app.
      </Empty>
    </div>
  );
  return (
    <PagedResult query={useApps(site)} empty={empty}>
      {() => children}
    </PagedResult>
  );
}
