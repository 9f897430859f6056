import { Link } from 'wouter';
import { api, call, ifMatch, S, type Schemas, type Site } from '../api/client';
import { navigateTo, useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { SyncStatus } from '../sync/SyncStatus';
import { Confirm } from '../ui/dialogs';
import { SaveForm, TextField, type Values } from '../ui/forms';
import { Page, Panel } from '../ui/layout';
import { Empty, ErrorMessage, QueryResult } from '../ui/states';
import { AUTH_MODES, SOURCES } from './ConnectPage';
import { UpstreamBoard } from './UpstreamBoard';
import { useIntegration, useSitePath } from './queries';

export function SitePage({ site }: { site: Site }) {
  const { can } = useTeam();
  const integration = useIntegration(site);
  const links = Object.entries({ Roadmap: 'planning', Blog: 'content', Sync: 'sync' }).map(
    ([name, section]) => (
      <Link key={name} className="button" href={`/${section}?site=${site.slug}`}>
        {name}
      </Link>
    ),
  );
  return (
    <Page title={site.name} above={<Link href="/">Overview</Link>} actions={links}>
      {site.health !== 'manual' && <SyncStatus site={site} />}
      <QueryResult query={integration}>
        {(saved) => (saved ? <Endpoint site={site} saved={saved} /> : <NoEndpoint site={site} />)}
      </QueryResult>
      {integration.data?.source === 'featurebase' && site.lastSuccessAt && <UpstreamBoard site={site} />}
      {can('sites:write') && <SiteSettings site={site} />}
    </Page>
  );
}

export function NoEndpoint({ site }: { site: Site }) {
  return (
    <Panel title="Endpoint">
      <Empty title="This site has no endpoint">
        {useTeam().can('integrations:write') ? (
          <Link className="button primary" href={`/sites/${site.slug}/connect`}>
            Connect an endpoint
          </Link>
        ) : (
          'Its roadmap is edited by hand.'
        )}
      </Empty>
    </Panel>
  );
}

function Endpoint({ site, saved }: { site: Site; saved: Schemas['IntegrationDto'] }) {
  const params = { path: useSitePath(site) };
  const pause = useAction(() =>
    call(api.PATCH(`${S}/integration`, { params, body: { enabled: !saved.enabled } })),
  );
  const actions = useTeam().can('integrations:write') && (
    <>
      <Link className="button" href={`/sites/${site.slug}/connect`}>
        Edit
      </Link>
      <button aria-busy={pause.isPending} onClick={() => pause.mutate()}>
        {saved.enabled ? 'Pause' : 'Resume'}
      </button>
      <Confirm
        label="Disconnect"
        question="Disconnect the endpoint?"
        action={() => call(api.DELETE(`${S}/integration`, { params }))}
      >
        <p>Its token is deleted. The items and figures that were synced stay.</p>
      </Confirm>
    </>
  );
  return (
    <Panel title="Endpoint" actions={actions}>
      <ErrorMessage error={pause.error} />
      <dl className="facts">
        <dt>{SOURCES[saved.source]}</dt>
        <dd>
          <code>{saved.url}</code>
        </dd>
        <dt>Authentication</dt>
        <dd>
          {AUTH_MODES[saved.authMode]} {saved.authName && <code>{saved.authName}</code>}
        </dd>
        <dt>Schedule</dt>
        <dd>{saved.enabled ? `Every ${saved.intervalMinutes} minutes` : 'Paused'}</dd>
      </dl>
    </Panel>
  );
}

function SiteSettings({ site }: { site: Site }) {
  const path = useSitePath(site);
  const home = `/teams/${useTeam().details.slug}`;
  const save = useAction(({ text }: Values) =>
    call(
      api.PATCH(S, {
        params: { path, header: ifMatch(site) },
        body: { name: text('name'), domain: text('domain') },
      }),
    ),
  );
  return (
    <>
      <Panel title="Details">
        <SaveForm action={save}>
          <div className="pair">
            <TextField label="Name" name="name" defaultValue={site.name} required />
            <TextField label="Domain" name="domain" defaultValue={site.domain ?? ''} />
          </div>
        </SaveForm>
      </Panel>
      <Panel title="Danger zone" isDanger>
        <div className="setting">
          <p>
            Deleting the site deletes its items, their history, its snapshots and its blog figures, for good.
          </p>
          <Confirm
            label="Delete the site"
            question={`Delete ${site.name}?`}
            typed={site.slug}
            action={() => call(api.DELETE(S, { params: { path } })).then(() => navigateTo(home))}
          >
            <p>This cannot be undone.</p>
          </Confirm>
        </div>
      </Panel>
    </>
  );
}
