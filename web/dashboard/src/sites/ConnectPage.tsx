import { Link, useLocation } from 'wouter';
import { api, call, ifMatch, S, type Schemas, type Site } from '../api/client';
import { useAction, useRequest } from '../api/queries';
import { useOpenWarnings } from '../sync/OpenWarnings';
import { Report } from '../sync/Report';
import { Toggle } from '../ui/filters';
import { Form, SelectField, TextField, type Values, valuesOf } from '../ui/forms';
import { Page, Panel } from '../ui/layout';
import { Empty, QueryResult } from '../ui/states';
import { useStoredState } from '../ui/stored-values';
import { useIntegration, useSitePath } from './queries';
import { StatusMapping } from './StatusMapping';

type Integration = Schemas['IntegrationDto'];

export const SOURCES = { copper: 'Copper endpoint', featurebase: 'Featurebase portal' };

export const AUTH_MODES = {
  bearer: 'Bearer token',
  header: 'Custom header',
  query: 'Query parameter',
  none: 'None',
};

export function ConnectPage({ site }: { site: Site }) {
  const integration = useIntegration(site);
  return (
    <Page
      title={site.health === 'manual' ? 'Connect an endpoint' : 'Edit the endpoint'}
      above={<Link href={`/sites/${site.slug}`}>{site.name}</Link>}
    >
      <QueryResult query={integration}>{(saved) => <ConnectForm site={site} saved={saved} />}</QueryResult>
    </Page>
  );
}

function ConnectForm({ site, saved }: { site: Site; saved: Integration | null }) {
  const path = useSitePath(site);
  const [, navigate] = useLocation();
  const openWarnings = useOpenWarnings(site);
  const [source, setSource] = useStoredState(saved?.source ?? 'copper');
  const [chosenMode, setAuthMode] = useStoredState(saved?.authMode ?? 'bearer');
  const authMode = source === 'featurebase' ? 'none' : chosenMode;
  const [statusMap, setStatusMap] = useStoredState(saved?.statusMap ?? {});

  const settingsOf = ({ text }: Values) => ({
    source,
    url: text('url'),
    authMode,
    authName: text('authName') || null,
    token: text('token') || undefined,
    intervalMinutes: Number(text('intervalMinutes')),
    timeoutSeconds: Number(text('timeoutSeconds')),
    enabled: saved?.enabled,
    statusMap,
  });
  const test = useRequest({
    mutationFn: (values: Values) =>
      call(api.POST(`${S}/integration/test`, { params: { path }, body: settingsOf(values) })),
  });
  const save = useAction(
    async (values: Values) => {
      await call(
        api.PUT(`${S}/integration`, {
          params: { path, header: saved ? ifMatch(saved) : {} },
          body: settingsOf(values),
        }),
      );
      // A failure here is ignored, because the settings are already saved and the schedule will sync the site.
      return call(api.POST(`${S}/sync`, { params: { path } })).catch(() => null);
    },
    (run) => navigate(`/${run?.modules?.roadmaps.imported ? 'planning' : 'sync'}?site=${site.slug}`),
  );
  const testButton = (
    <button
      type="button"
      aria-busy={test.isPending}
      onClick={({ currentTarget: { form } }) => {
        save.reset();
        if (form?.reportValidity()) test.mutate(valuesOf(form));
      }}
    >
      Test connection
    </button>
  );

  return (
    <div className="halves">
      <Panel title="Settings">
        <Form action={{ ...save, error: save.error ?? test.error }} submit="Save and sync" also={testButton}>
          <Toggle label="Source" value={source} choices={SOURCES} onChange={setSource} />
          <TextField
            key={source}
            label="URL"
            name="url"
            type="url"
            defaultValue={
              saved?.source === source
                ? saved.url
                : source === 'copper' && site.domain
                  ? `https://${site.domain}/api/copper`
                  : ''
            }
            placeholder={
              source === 'copper' ? 'https://example.com/api/copper' : 'https://example.featurebase.app'
            }
            autoFocus
            required
          />
          <div className="pair" hidden={source === 'featurebase'}>
            <SelectField
              label="Authentication"
              name="authMode"
              choices={AUTH_MODES}
              value={authMode}
              onChange={({ target }) => setAuthMode(target.value as typeof authMode)}
            />
            {(authMode === 'header' || authMode === 'query') && (
              <TextField
                key={authMode}
                label={authMode === 'header' ? 'Header name' : 'Parameter name'}
                name="authName"
                defaultValue={(saved?.authMode === authMode && saved.authName) || ''}
                placeholder={authMode === 'header' ? 'x-api-key' : 'api_key'}
              />
            )}
          </div>
          {authMode !== 'none' && (
            <TextField
              label="Token"
              name="token"
              type="password"
              autoComplete="new-password"
              required={!saved?.hasToken}
              hint={
                saved?.hasToken
                  ? 'Leave it empty to keep the stored one.'
                  : 'Stored encrypted, and never shown again.'
              }
            />
          )}
          <div className="pair">
            <TextField
              label="Interval in minutes"
              name="intervalMinutes"
              type="number"
              min={5}
              max={1440}
              defaultValue={saved?.intervalMinutes ?? 15}
              required
            />
            <TextField
              label="Timeout in seconds"
              name="timeoutSeconds"
              type="number"
              min={1}
              max={30}
              defaultValue={saved?.timeoutSeconds ?? 10}
              required
            />
          </div>
          <StatusMapping
            warnings={test.data?.warnings ?? openWarnings.data ?? []}
            statusMap={statusMap}
            onChange={setStatusMap}
          />
        </Form>
      </Panel>
      <Panel title="What Copper finds">
        <div aria-live="polite" className="stack">
          {test.data ? (
            <Report report={test.data} />
          ) : test.isPending ? (
            <div className="loading" role="status" aria-label="Testing" />
          ) : (
            <Empty title="Not tested yet">
              A test reads the endpoint as a sync would, and saves nothing.
            </Empty>
          )}
        </div>
      </Panel>
    </div>
  );
}
