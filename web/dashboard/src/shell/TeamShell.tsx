import { useEffect, useRef } from 'react';
import { Redirect, Route, Switch, useLocation } from 'wouter';
import { AnalyticsPage } from '../analytics/AnalyticsPage';
import { BASE_PATH } from '../api/base-path';
import type { Schemas } from '../api/client';
import { AuthLayout } from '../auth/AuthLayout';
import { ContentPage } from '../content/ContentPage';
import { FormsPage } from '../forms/FormsPage';
import { IdeasPage } from '../ideas/IdeasPage';
import { InboxPage } from '../inbox/InboxPage';
import { MessagesPage } from '../messages/MessagesPage';
import { OverviewPage } from '../overview/OverviewPage';
import { PeoplePage } from '../people/PeoplePage';
import { PlanningPage } from '../planning/PlanningPage';
import { PortalPage } from '../portal/PortalPage';
import { SettingsPage } from '../settings/SettingsPage';
import { NewSitePage } from '../sites/NewSitePage';
import { SiteRoutes } from '../sites/SiteRoutes';
import { SyncPage } from '../sync/SyncPage';
import { NotFound } from '../ui/layout';
import { QueryResult } from '../ui/states';
import { Sidebar } from './Sidebar';
import { savePreference } from './preferences';
import { TeamContext, useSites } from './team';

interface Props {
  user: Schemas['UserDto'];
  teams: Schemas['TeamDto'][];
}

export function TeamShell({ reference, ...props }: Props & { reference: string }) {
  const details = props.teams.find(({ id, slug }) => slug === reference || id === reference);
  if (details) return <TeamPages details={details} {...props} />;
  return (
    <AuthLayout title="You are not in this team">
      <a href={`${BASE_PATH}/`}>Go to your own</a>
    </AuthLayout>
  );
}

function TeamPages({ details, user, teams }: Props & { details: Schemas['TeamDto'] }) {
  const sites = useSites(details.id);
  const [path] = useLocation();
  const main = useRef<HTMLElement>(null);
  const lastPath = useRef(path);
  useEffect(() => savePreference('team', details.id), [details.id]);

  // Browsers do this when a page loads, but not when the router changes the view.
  useEffect(() => {
    if (lastPath.current === path) return;
    lastPath.current = path;
    scrollTo(0, 0);
    if (!main.current?.contains(document.activeElement)) main.current?.focus({ preventScroll: true });
  }, [path, main, lastPath]);

  return (
    <div className="shell">
      <a className="skip" href="#main">
        Skip to the content
      </a>
      <Sidebar team={details} teams={teams} user={user} />
      <main id="main" ref={main} tabIndex={-1}>
        <QueryResult query={sites}>
          {(loaded) => (
            <TeamContext value={{ details, user, sites: loaded }}>
              <Switch>
                <Route path="/" component={OverviewPage} />
                <Route path="/planning" component={PlanningPage} />
                <Route path="/content" component={ContentPage} />
                <Route path="/sync" component={SyncPage} />
                <Route path="/inbox/:tab?">{({ tab }) => <InboxPage tab={tab} />}</Route>
                <Route path="/ideas/:tab?">{({ tab }) => <IdeasPage tab={tab} />}</Route>
                <Route path="/messages/:tab?">{({ tab }) => <MessagesPage tab={tab} />}</Route>
                <Route path="/analytics/:tab?">{({ tab }) => <AnalyticsPage tab={tab} />}</Route>
                <Route path="/forms" component={FormsPage} />
                <Route path="/people" component={PeoplePage} />
                {/* Version 0.1.0 had the feedback here, and people have bookmarked it. */}
                <Route path="/portal/feedback">
                  {() => <Redirect replace to={`/inbox/feedback${location.search}`} />}
                </Route>
                <Route path="/portal/:tab?">{({ tab }) => <PortalPage tab={tab} />}</Route>
                <Route path="/new-site" component={NewSitePage} />
                <Route path="/sites/:site/*?">
                  {({ site }) => <SiteRoutes key={site} reference={site} />}
                </Route>
                <Route path="/settings/:tab?">{({ tab }) => <SettingsPage tab={tab} />}</Route>
                <NotFound />
              </Switch>
            </TeamContext>
          )}
        </QueryResult>
      </main>
    </div>
  );
}
