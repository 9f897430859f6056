import { useState } from 'react';
import { api, call, T } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { Confirm } from '../ui/dialogs';
import { Icon } from '../ui/Icon';
import { Panel } from '../ui/layout';
import { Badge } from '../ui/badges';
import { Empty, ErrorMessage, PagedResult, Notice } from '../ui/states';
import { pluralize } from '../ui/format';
import { Deliveries } from './Deliveries';
import { FORMAT_NAMES, RotateSecretDialog, type Webhook, WebhookDialog } from './webhook-dialogs';

export function Webhooks() {
  const { team } = useTeam();
  const [isAdding, setAdding] = useState(false);
  const webhooks = usePaged(
    [team, 'webhooks'],
    (cursor) => call(api.GET(`${T}/webhooks`, { params: { path: { team }, query: { cursor } } })),
    { refetchInterval: 15_000 },
  );
  const add = (
    <button className="primary" onClick={() => setAdding(true)}>
      <Icon name="plus" /> New webhook
    </button>
  );
  return (
    <>
      <Panel title="Webhooks" actions={add}>
        <PagedResult
          query={webhooks}
          empty={<Empty title="No webhooks yet">Tell your own server, Slack or Discord what changes.</Empty>}
        >
          {(entries) => (
            <ul className="feed">
              {entries.map((webhook) => (
                <Endpoint key={webhook.id} webhook={webhook} />
              ))}
            </ul>
          )}
        </PagedResult>
        {isAdding && <WebhookDialog onClose={() => setAdding(false)} />}
      </Panel>
      {!!webhooks.data?.length && <Deliveries webhooks={webhooks.data} />}
    </>
  );
}

function State({ webhook: { enabled, disabledReason, suspended, failingSince } }: { webhook: Webhook }) {
  if (suspended) return <Badge tone="warn">Suspended</Badge>;
  if (!enabled) return disabledReason ? <Badge tone="bad">Disabled</Badge> : <Badge>Paused</Badge>;
  return failingSince ? <Badge tone="warn">Failing</Badge> : <Badge tone="good">Active</Badge>;
}

function Endpoint({ webhook }: { webhook: Webhook }) {
  const { team, findSite } = useTeam();
  const [dialog, setDialog] = useState<'edit' | 'rotate'>();
  const params = { path: { team, id: webhook.id } };
  const test = useAction(() => call(api.POST(`${T}/webhooks/{id}/test`, { params })));
  const toggle = useAction(() =>
    call(api.PATCH(`${T}/webhooks/{id}`, { params, body: { enabled: !webhook.enabled } })),
  );
  const replay = useAction(() => call(api.POST(`${T}/webhooks/{id}/replay`, { params })));
  const attempt = test.data?.attempts[0];
  const covers = [
    FORMAT_NAMES[webhook.format],
    findSite(webhook.siteId)?.name ?? 'All sites',
    webhook.events.length > 0 ? pluralize(webhook.events.length, 'event') : 'Items, blogs and syncs',
  ];

  return (
    <li>
      <div className="stack tight">
        <div className="setting">
          <div>
            <strong>{webhook.url}</strong> <State webhook={webhook} />
            <small>{covers.join(' · ')}</small>
          </div>
          <div className="row">
            <button aria-busy={test.isPending} onClick={() => test.mutate()}>
              Test
            </button>
            <button onClick={() => toggle.mutate()}>
              {webhook.enabled ? 'Pause' : webhook.suspended ? 'Confirm' : 'Resume'}
            </button>
            <button onClick={() => setDialog('edit')}>Edit</button>
            {webhook.enabled && <button onClick={() => replay.mutate()}>Replay missed</button>}
            {webhook.format === 'standard' && <button onClick={() => setDialog('rotate')}>Rotate</button>}
            <Confirm
              label="Delete"
              question="Delete this webhook?"
              action={() => call(api.DELETE(`${T}/webhooks/{id}`, { params }))}
            >
              <p>Its deliveries go with it, also those that are still waiting.</p>
            </Confirm>
          </div>
        </div>
        {webhook.suspended && (
          <Notice tone="warn">
            It was added before the owner's address was verified, perhaps by someone else. Confirm it if it is
            yours, and it gets the events that were kept for it.
          </Notice>
        )}
        {webhook.disabledReason && <Notice tone="bad">{webhook.disabledReason}</Notice>}
        {webhook.enabled && webhook.failingSince && !attempt && (
          <Notice tone="warn">It counts as failing until a delivery or a test is received.</Notice>
        )}
        {attempt && (
          <Notice tone={attempt.error ? 'bad' : 'good'}>
            {attempt.error ?? `The test was received in ${attempt.durationMs} ms.`}
          </Notice>
        )}
        {replay.data && (
          <Notice tone="info">Sending {pluralize(replay.data.replayed, 'message')} again.</Notice>
        )}
        <ErrorMessage error={test.error ?? toggle.error ?? replay.error} />
      </div>
      {dialog === 'edit' && <WebhookDialog webhook={webhook} onClose={() => setDialog(undefined)} />}
      {dialog === 'rotate' && <RotateSecretDialog webhook={webhook} onClose={() => setDialog(undefined)} />}
    </li>
  );
}
