import { Redirect, Route, Switch } from 'wouter';
import { OverviewPage } from '../overview/OverviewPage';
import { NewSitePage } from '../sites/NewSitePage';
import { SiteRoutes } from '../sites/SiteRoutes';
import { NotFound } from '../ui/layout';
import { lazyPage } from './lazy-page';

const PlanningPage = lazyPage(async () => (await import('../planning/PlanningPage')).PlanningPage);
const ContentPage = lazyPage(async () => (await import('../content/ContentPage')).ContentPage);
const SyncPage = lazyPage(async () => (await import('../sync/SyncPage')).SyncPage);
const InboxPage = lazyPage(async () => (await import('../inbox/InboxPage')).InboxPage);
const IdeasPage = lazyPage(async () => (await import('../ideas/IdeasPage')).IdeasPage);
const ChangelogPage = lazyPage(async () => (await import('../changelog/ChangelogPage')).ChangelogPage);
const MessagesPage = lazyPage(async () => (await import('../messages/MessagesPage')).MessagesPage);
const AnalyticsPage = lazyPage(async () => (await import('../analytics/AnalyticsPage')).AnalyticsPage);
const FormsPage = lazyPage(async () => (await import('../forms/FormsPage')).FormsPage);
const PeoplePage = lazyPage(async () => (await import('../people/PeoplePage')).PeoplePage);
const PortalPage = lazyPage(async () => (await import('../portal/PortalPage')).PortalPage);
const SettingsPage = lazyPage(async () => (await import('../settings/SettingsPage')).SettingsPage);

export function TeamRoutes() {
  return (
    <Switch>
      <Route path="/" component={OverviewPage} />
      <Route path="/planning">{() => <PlanningPage />}</Route>
      <Route path="/content">{() => <ContentPage />}</Route>
      <Route path="/sync">{() => <SyncPage />}</Route>
      <Route path="/inbox/:tab?">{({ tab }) => <InboxPage tab={tab} />}</Route>
      <Route path="/ideas/:tab?">{({ tab }) => <IdeasPage tab={tab} />}</Route>
      <Route path="/changelog">{() => <ChangelogPage />}</Route>
      <Route path="/messages/:tab?">{({ tab }) => <MessagesPage tab={tab} />}</Route>
      <Route path="/analytics/:tab?">{({ tab }) => <AnalyticsPage tab={tab} />}</Route>
      <Route path="/forms">{() => <FormsPage />}</Route>
      <Route path="/people">{() => <PeoplePage />}</Route>
      {/* Version 0.1.0 had these two here, and people have bookmarked them. */}
      <Route path="/portal/feedback">
        {() => <Redirect replace to={`/inbox/feedback${location.search}`} />}
      </Route>
      <Route path="/portal/changelog">{() => <Redirect replace to={`/changelog${location.search}`} />}</Route>
      <Route path="/portal/:tab?">{({ tab }) => <PortalPage tab={tab} />}</Route>
      <Route path="/new-site" component={NewSitePage} />
      <Route path="/sites/:site/*?">{({ site }) => <SiteRoutes key={site} reference={site} />}</Route>
      <Route path="/settings/:tab?">{({ tab }) => <SettingsPage tab={tab} />}</Route>
      <NotFound />
    </Switch>
  );
}
