import { api, call, S, type Schemas, type Site } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { ShownOnce } from '../settings/ShownOnce';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { byId, Table } from '../ui/Table';
import { Time } from '../ui/badges';
import { Confirm, Dialog } from '../ui/dialogs';
import { Panel } from '../ui/layout';
import { Empty, ErrorMessage, PagedResult } from '../ui/states';

type App = Schemas['AppDto'];
type NewKey = Schemas['NewAppKeyDto'];

function snippetOf({ platform, endpoint, bundleId }: App, { type, key }: NewKey): string {
  const curl = (route: string, body: string) =>
    `curl ${endpoint}/v1/${route} \\\n  -H 'Authorization: Bearer ${key}' \\\n  -H 'Content-Type: application/json' \\\n  -d ${body}`;
  if (type === 'import') return curl('import', '@events.json');
  const bundle = bundleId
    ? ` data-bundle-id="${bundleId.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`
    : '';
  return {
    web: `<script src="${endpoint}/v1/script.js" data-key="${key}"${bundle} defer></script>`,
    backend: `Owl.configure({\n  endpoint: '${endpoint}',\n  apiKey: '${key}',\n});`,
    apple: `try Owl.configure(\n    endpoint: "${endpoint}",\n    apiKey: "${key}"\n)`,
    android: curl('ingest', '@events.json'),
  }[platform];
}

export function AppKeys({ site, app }: { site: Site; app: App }) {
  const sitePath = useSitePath(site);
  const path = { ...sitePath, id: app.id };
  const mayWrite = useTeam().can('apps:write');
  const keys = usePaged([path, 'app keys'], (cursor) =>
    call(api.GET(`${S}/apps/{id}/keys`, { params: { path, query: { cursor } } })),
  );
  const create = useAction((type: NewKey['type']) =>
    call(api.POST(`${S}/apps/{id}/keys`, { params: { path }, body: { type } })),
  );
  const actions = mayWrite && (
    <>
      <button onClick={() => create.mutate('import')}>New import key</button>
      <button onClick={() => create.mutate('client')}>New client key</button>
    </>
  );
  return (
    <Panel title={`Keys of ${app.name}`} actions={actions}>
      <ErrorMessage error={create.error} />
      <PagedResult
        query={keys}
        empty={
          <Empty title="No keys yet">
            A client key lets the app send events. An import key loads old ones.
          </Empty>
        }
      >
        {(rows) => (
          <Table
            label={`Keys of ${app.name}`}
            rows={rows}
            keyOf={byId}
            columns={[
              { heading: 'Key', kind: 'main', cell: ({ prefix }) => <code>{prefix}…</code> },
              {
                heading: 'Last used',
                isMinor: true,
                cell: ({ lastUsedAt }) => <Time at={lastUsedAt} otherwise="Never" />,
              },
              mayWrite && {
                heading: 'Actions',
                kind: 'actions',
                cell: ({ id, prefix }) => (
                  <Confirm
                    label="Revoke"
                    question="Revoke this key?"
                    action={() =>
                      call(api.DELETE(`${S}/app-keys/{id}`, { params: { path: { ...sitePath, id } } }))
                    }
                  >
                    <p>Whatever uses {prefix}… can send no more events. Those that it has sent stay.</p>
                  </Confirm>
                ),
              },
            ]}
          />
        )}
      </PagedResult>
      {create.data && (
        <Dialog title={`New ${create.data.type} key`} onClose={create.reset}>
          <div className="stack">
            <p>
              {create.data.type === 'client'
                ? 'It can only send, so it may be in a page or an app. Use it like this:'
                : 'It can replace events, so keep it secret. Use it like this:'}
            </p>
            <pre className="snippet">{snippetOf(app, create.data)}</pre>
            <ShownOnce what="key" value={create.data.key} onClose={create.reset} />
          </div>
        </Dialog>
      )}
    </Panel>
  );
}
