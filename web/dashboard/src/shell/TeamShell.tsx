import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { BASE_PATH } from '../api/base-path';
import type { Schemas } from '../api/client';
import { AuthLayout } from '../auth/AuthLayout';
import { GlobalCommands, type GlobalDialog } from '../commands/GlobalCommands';
import { QueryResult } from '../ui/states';
import { useTitle } from '../ui/title';
import { Toasts } from '../ui/toasts';
import { Sidebar } from './Sidebar';
import { TeamRoutes } from './TeamRoutes';
import { lazyPage } from './lazy-page';
import { savePreference } from './preferences';
import { useReloadAfterSync } from './reload-after-sync';
import { useChosenSite, useFeatures } from './sections';
import { TeamContext, useSites } from './team';

interface Props {
  user: Schemas['UserDto'];
  teams: Schemas['TeamDto'][];
}

const TwoFactorRequiredPage = lazyPage(
  async () => (await import('../settings/TwoFactor')).TwoFactorRequiredPage,
);

export function TeamShell({ reference, ...props }: Props & { reference: string }) {
  const details = props.teams.find(({ id, slug }) => slug === reference || id === reference);
  // This stays up after the setup, until the user has saved the recovery codes.
  const [mustSetUp, setMustSetUp] = useState(false);
  if (!mustSetUp && details?.requiresTwoFactor && !props.user.twoFactorEnabled) setMustSetUp(true);
  if (details && mustSetUp) return <TwoFactorRequiredPage team={details} {...props} />;
  if (details) return <Team details={details} {...props} />;
  return (
    <AuthLayout title="You are not in this team">
      <a href={`${BASE_PATH}/`}>Go to your own</a>
    </AuthLayout>
  );
}

function Team({ details, user, teams }: Props & { details: Schemas['TeamDto'] }) {
  const sites = useSites(details.id);
  useReloadAfterSync(details.id, sites.data);
  // Asked for now, so that the navigation does not wait for the sites first.
  useFeatures(details.id);
  useEffect(() => savePreference('team', details.id), [details.id]);
  if (!sites.data)
    return (
      <main className="auth-layout">
        <QueryResult query={sites}>{() => null}</QueryResult>
      </main>
    );
  return (
    <TeamContext value={{ details, user, sites: sites.data }}>
      <Frame teams={teams}>
        <QueryResult query={sites}>{() => <TeamRoutes />}</QueryResult>
      </Frame>
    </TeamContext>
  );
}

function Frame({ teams, children }: Pick<Props, 'teams'> & { children: ReactNode }) {
  const [path] = useLocation();
  const [dialog, setDialog] = useState<GlobalDialog>();
  const main = useRef<HTMLElement>(null);
  const lastPath = useRef(path);
  useTitle(useChosenSite()?.name, 'site');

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
      <Sidebar teams={teams} onSearch={() => setDialog('palette')} />
      <main id="main" ref={main} tabIndex={-1}>
        {children}
      </main>
      <GlobalCommands dialog={dialog} onDialog={setDialog} />
      <Toasts />
    </div>
  );
}
