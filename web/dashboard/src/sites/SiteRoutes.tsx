import { Route, Switch } from 'wouter';
import { lazyPage } from '../shell/lazy-page';
import { useTeam } from '../shell/team';
import { NotFound } from '../ui/layout';

const AppUserPage = lazyPage(async () => (await import('../analytics/AppUsers')).AppUserPage);
const FunnelPage = lazyPage(async () => (await import('../analytics/FunnelPage')).FunnelPage);
const IssuePage = lazyPage(async () => (await import('../analytics/IssuePage')).IssuePage);
const MetricPage = lazyPage(async () => (await import('../analytics/MetricPage')).MetricPage);
const QuestionnairePage = lazyPage(
  async () => (await import('../analytics/QuestionnairePage')).QuestionnairePage,
);
const FormPage = lazyPage(async () => (await import('../forms/FormPage')).FormPage);
const IdeaPage = lazyPage(async () => (await import('../ideas/IdeaPage')).IdeaPage);
const ImportPage = lazyPage(async () => (await import('../imports/ImportPage')).ImportPage);
const EditorPage = lazyPage(async () => (await import('../items/EditorPage')).EditorPage);
const ItemPage = lazyPage(async () => (await import('../items/ItemPage')).ItemPage);
const MessagePage = lazyPage(async () => (await import('../messages/MessagePage')).MessagePage);
const PersonPage = lazyPage(async () => (await import('../people/PersonPage')).PersonPage);
const ConnectPage = lazyPage(async () => (await import('./ConnectPage')).ConnectPage);
const SitePage = lazyPage(async () => (await import('./SitePage')).SitePage);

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
