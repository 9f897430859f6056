import { Route, Switch } from 'wouter';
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
