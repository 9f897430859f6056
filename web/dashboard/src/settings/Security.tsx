import { api, call } from '../api/client';
import { usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { byId, Table } from '../ui/Table';
import { Badge, Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { Panel } from '../ui/layout';
import { PagedResult } from '../ui/states';
import { TwoFactor } from './TwoFactor';

const METHOD_NAMES = { password: 'password', code: 'emailed code', sso: 'single sign-on' };

// In this order, because each browser also names those that it descends from.
const BROWSERS = {
  Edge: /Edg\w*\//,
  Opera: /OPR\//,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari/,
};
const SYSTEMS = {
  Android: /Android/,
  iOS: /iPhone|iPad/,
  Windows: /Windows/,
  macOS: /Macintosh/,
  ChromeOS: /CrOS/,
  Linux: /Linux/,
};

function deviceName(userAgent: string | null): string {
  const nameIn = (patterns: Record<string, RegExp>) =>
    Object.entries(patterns).find(([, pattern]) => pattern.test(userAgent ?? ''))?.[0];
  return (
    [nameIn(BROWSERS), nameIn(SYSTEMS)].filter(Boolean).join(' on ') || (userAgent ?? 'An unknown device')
  );
}

export function Security() {
  const { user } = useTeam();
  return (
    <>
      <Panel title="Two-factor authentication">
        <TwoFactor user={user} />
      </Panel>
      <Sessions />
    </>
  );
}

function Sessions() {
  const sessions = usePaged(['sessions'], (cursor) =>
    call(api.GET('/api/v1/account/sessions', { params: { query: { cursor } } })),
  );
  const endOthers = (sessions.data?.length ?? 0) > 1 && (
    <Confirm
      label="End all others"
      question="End all other sessions?"
      action={() => call(api.POST('/api/v1/account/sessions/end-others'))}
    >
      <p>You stay logged in here.</p>
    </Confirm>
  );
  return (
    <Panel title="Sessions" actions={endOthers}>
      <PagedResult query={sessions} empty={null}>
        {(rows) => (
          <Table
            label="Sessions"
            rows={rows}
            keyOf={byId}
            columns={[
              {
                heading: 'Device',
                kind: 'main',
                cell: ({ userAgent, current, ip, method }) => (
                  <>
                    {deviceName(userAgent)} {current && <Badge tone="good">This one</Badge>}
                    <small>{[ip, method && METHOD_NAMES[method]].filter(Boolean).join(' · ')}</small>
                  </>
                ),
              },
              { heading: 'Last used', cell: ({ lastUsedAt }) => <Time at={lastUsedAt} /> },
              { heading: 'Logged in', isMinor: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
              {
                heading: 'Actions',
                kind: 'actions',
                cell: ({ id, current, userAgent }) =>
                  !current && (
                    <Confirm
                      label="End"
                      question="End this session?"
                      action={() =>
                        call(api.DELETE('/api/v1/account/sessions/{id}', { params: { path: { id } } }))
                      }
                    >
                      <p>{deviceName(userAgent)} is logged out at once.</p>
                    </Confirm>
                  ),
              },
            ]}
          />
        )}
      </PagedResult>
    </Panel>
  );
}
