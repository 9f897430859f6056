import { useState } from 'react';
import { BASE_PATH } from '../api/base-path';
import { api, call, type Schemas } from '../api/client';
import { usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { CopyButton } from '../ui/CopyButton';
import { Icon } from '../ui/Icon';
import { byId, Table } from '../ui/Table';
import { Badge, Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { Panel } from '../ui/layout';
import { Empty, PagedResult } from '../ui/states';
import { EditKeyDialog, NewKeyDialog, RotateKeyDialog, useKeysRoute } from './key-dialogs';

type Key = Schemas['ApiKeyDto'];

export function ApiKeys() {
  const { team, user, findSite, can } = useTeam();
  const route = useKeysRoute();
  const [dialog, setDialog] = useState<{ kind: 'new' } | { kind: 'edit' | 'rotate'; key: Key }>();
  const keys = usePaged([team, 'keys'], (cursor) =>
    call(api.GET(route, { params: { path: { team }, query: { cursor } } })),
  );
  const close = () => setDialog(undefined);

  const nameCell = ({ name, personal, prefix, scopes, siteId }: Key) => (
    <>
      {name} {personal && <Badge>Personal</Badge>}
      <small>
        <code>{prefix}…</code> {scopes.join(', ')} on {siteId ? findSite(siteId)?.name : 'all sites'}
      </small>
    </>
  );
  const actionsCell = (key: Key) => (
    <span className="row">
      <button onClick={() => setDialog({ kind: 'edit', key })}>Edit</button>
      {can('keys:manage') && (!key.personal || key.createdById === user.id) && (
        <button onClick={() => setDialog({ kind: 'rotate', key })}>Rotate</button>
      )}
      <Confirm
        label="Revoke"
        question={`Revoke ${key.name}?`}
        action={() => call(api.DELETE(`${route}/{id}`, { params: { path: { team, id: key.id } } }))}
      >
        <p>Whatever uses it stops working at once.</p>
      </Confirm>
    </span>
  );
  const add = (
    <button className="primary" onClick={() => setDialog({ kind: 'new' })}>
      <Icon name="plus" /> New key
    </button>
  );
  return (
    <>
      <Panel title={can('keys:manage') ? 'API keys' : 'Your API keys'} actions={add}>
        <PagedResult
          query={keys}
          empty={
            <Empty title="No API keys yet">
              A key lets a script, CI or an AI agent use <a href={`${BASE_PATH}/api-docs`}>the API</a>.
            </Empty>
          }
        >
          {(rows) => (
            <Table
              label="API keys"
              rows={rows}
              keyOf={byId}
              columns={[
                { heading: 'Key', kind: 'main', cell: nameCell },
                {
                  heading: 'Last used',
                  isMinor: true,
                  cell: ({ lastUsedAt }) => <Time at={lastUsedAt} otherwise="Never" />,
                },
                {
                  heading: 'Expires',
                  isMinor: true,
                  cell: ({ expiresAt }) => <Time at={expiresAt} otherwise="Never" />,
                },
                { heading: 'Actions', kind: 'actions', cell: actionsCell },
              ]}
            />
          )}
        </PagedResult>
        {dialog?.kind === 'new' && <NewKeyDialog onClose={close} />}
        {dialog?.kind === 'edit' && <EditKeyDialog apiKey={dialog.key} onClose={close} />}
        {dialog?.kind === 'rotate' && <RotateKeyDialog apiKey={dialog.key} onClose={close} />}
      </Panel>
      <ConnectAgent />
    </>
  );
}

function ConnectAgent() {
  const url = `${location.origin}${BASE_PATH}/mcp`;
  return (
    <Panel title="Connect an AI agent">
      <p className="muted">
        Add this MCP server to your agent, and have it send a key as <code>Authorization: Bearer</code>. It
        can do only what that key may, and the audit log shows its changes.
      </p>
      <div className="row">
        <code>{url}</code>
        <CopyButton value={url} />
      </div>
    </Panel>
  );
}
