import { Redirect, Route, Switch } from 'wouter';
import { BASE_PATH } from '../api/base-path';
import { InvitationPage } from '../auth/InvitationPage';
import { LogInPage, ResetPage, SignUpPage } from '../auth/SignInPages';
import { QueryResult } from '../ui/states';
import { TeamShell } from './TeamShell';
import { lazyPage } from './lazy-page';
import { loadPreference } from './preferences';
import { useSession } from './session';

const NewTeamPage = lazyPage(async () => (await import('../settings/NewTeamPage')).NewTeamPage);

export function App() {
  const session = useSession();
  return (
    <QueryResult query={session}>
      {({ user, teams }) => {
        const home = teams.find(({ id }) => id === loadPreference('team')) ?? teams[0];
        const here = (location.pathname.slice(BASE_PATH.length) || '/') + location.search;
        return (
          <Switch>
            <Route path="/invitation" component={InvitationPage} />
            <Route path="/reset" component={ResetPage} />
            {!user && <Route path="/login" component={LogInPage} />}
            {!user && <Route path="/signup" component={SignUpPage} />}
            {user && <Route path="/new-team">{() => <NewTeamPage />}</Route>}
            {user && (
              <Route path="/teams/:team" nest>
                {({ team }) => <TeamShell key={team} reference={team} user={user} teams={teams} />}
              </Route>
            )}
            {user && <Redirect replace to={home ? `/teams/${home.slug}` : '/new-team'} />}
            <Redirect replace to={here === '/' ? '/login' : `/login?next=${encodeURIComponent(here)}`} />
          </Switch>
        );
      }}
    </QueryResult>
  );
}
