import { Route, Switch } from 'wouter';
import { AppUserPage } from '../analytics/AppUsers';
import { FunnelPage } from '../analytics/FunnelPage';
import { IssuePage } from '../analytics/IssuePage';
import { MetricPage } from '../analytics/MetricPage';
import { QuestionnairePage } from '../analytics/QuestionnairePage';
import { FormPage } from '../forms/FormPage';
import { IdeaPage } from '../ideas/IdeaPage';
import { ImportPage } from '../imports/ImportPage';
import { EditorPage } from '../items/EditorPage';
import { ItemPage } from '../items/ItemPage';
import { MessagePage } from '../messages/MessagePage';
import { PersonPage } from '../people/PersonPage';
import { useTeam } from '../shell/team';
import { NotFound } from '../ui/layout';
import { ConnectPage } from './ConnectPage';
import { SitePage } from './SitePage';

export function SiteRoutes({ reference }: { reference: string }) {
  const { findSite, can } = useTeam();
  const site = findSite(reference);
  if (!site) return <NotFound title="Site not found" />;
  return (
    <Switch>
      <Route path="/sites/:site">{() => <SitePage site={site} />}</Route>
      <Route path="/sites/:site/items/:id">{({ id }) => <ItemPage key={id} site={site} id={id} />}</Route>
      <Route path="/sites/:site/ideas/:id">{({ id }) => <IdeaPage key={id} site={site} id={id} />}</Route>
      <Route path="/sites/:site/forms/:id">{({ id }) => <FormPage key={id} site={site} id={id} />}</Route>
      <Route path="/sites/:site/metrics/:slug">
        {({ slug }) => <MetricPage key={slug} site={site} slug={slug} />}
      </Route>
      <Route path="/sites/:site/funnels/:id">{({ id }) => <FunnelPage key={id} site={site} id={id} />}</Route>
      <Route path="/sites/:site/issues/:id">{({ id }) => <IssuePage key={id} site={site} id={id} />}</Route>
      <Route path="/sites/:site/questionnaires/:id">
        {({ id }) => <QuestionnairePage key={id} site={site} id={id} />}
      </Route>
      {can('people:read') && (
        <Route path="/sites/:site/app-users/:id">
          {({ id }) => <AppUserPage key={id} site={site} id={id} />}
        </Route>
      )}
      {can('people:read') && (
        <Route path="/sites/:site/people/:id">
          {({ id }) => <PersonPage key={id} site={site} id={id} />}
        </Route>
      )}
      {can('messages:read') && (
        <Route path="/sites/:site/messages/:id">
          {({ id }) => <MessagePage key={id} site={site} id={id} />}
        </Route>
      )}
      {can('integrations:write') && (
        <Route path="/sites/:site/connect">{() => <ConnectPage site={site} />}</Route>
      )}
      {can('roadmap:write') && <Route path="/sites/:site/import">{() => <ImportPage site={site} />}</Route>}
      {can('roadmap:write') && (
        <Route path="/sites/:site/items/:id/edit">
          {({ id }) => <EditorPage key={id} site={site} id={id} />}
        </Route>
      )}
      <NotFound />
    </Switch>
  );
}
