import { useState } from 'react';
import { api, call, type Schemas, T } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { Dialog } from '../ui/dialogs';
import { Filter } from '../ui/filters';
import { Panel } from '../ui/layout';
import { Badge, Time } from '../ui/badges';
import { Empty, ErrorMessage, PagedResult } from '../ui/states';
import { byId, Table } from '../ui/Table';
import type { Webhook } from './webhook-dialogs';

type Delivery = Schemas['DeliveryDto'];

const STATUS_NAMES = { pending: 'Waiting', succeeded: 'Received', failed: 'Failed' };
const TONES = { pending: 'info', succeeded: 'good', failed: 'bad' } as const;

/** A delivery that waits for a retry is listed under "Failed", and not under "Waiting". */
const STATUS_FILTERS: Record<string, { status?: Array<Delivery['status']>; hasFailed?: boolean }> = {
  pending: { status: ['pending'], hasFailed: false },
  succeeded: { status: ['succeeded'] },
  failed: { hasFailed: true },
};

function StatusBadge({ delivery: { status, hasFailed } }: { delivery: Delivery }) {
  if (status === 'pending' && hasFailed) return <Badge tone="warn">Failed, will retry</Badge>;
  return <Badge tone={TONES[status]}>{STATUS_NAMES[status]}</Badge>;
}

export function Deliveries({ webhooks }: { webhooks: Webhook[] }) {
  const { team } = useTeam();
  const [{ webhook: webhookId, status }, set] = useUrlState('webhook', 'status');
  const [openId, setOpenId] = useState<string>();
  const query = { webhookId, ...STATUS_FILTERS[status ?? ''], limit: 20 };
  const deliveries = usePaged(
    [team, 'deliveries', query],
    (cursor) =>
      call(api.GET(`${T}/webhook-deliveries`, { params: { path: { team }, query: { ...query, cursor } } })),
    { refetchInterval: 5_000 },
  );
  const open = deliveries.data?.find(({ id }) => id === openId);

  const filters = (
    <>
      <Filter
        label="Webhook"
        any="All webhooks"
        choices={webhooks.map(({ id, url }) => [id, url] as const)}
        value={webhookId}
        onChange={(value) => set({ webhook: value })}
      />
      <Filter
        label="Status"
        any="Any status"
        choices={STATUS_NAMES}
        value={status}
        onChange={(value) => set({ status: value })}
      />
    </>
  );
  const eventCell = ({ events, webhookId, attempts }: Delivery) => (
    <>
      {events.join(', ')}
      <small>{webhooks.find(({ id }) => id === webhookId)?.url}</small>
      <small>{attempts.at(-1)?.error}</small>
    </>
  );
  return (
    <Panel title="Deliveries" actions={filters}>
      <PagedResult
        query={deliveries}
        empty={
          <Empty title="No deliveries">They appear when something changes, or when you send a test.</Empty>
        }
      >
        {(rows) => (
          <Table
            label="Deliveries"
            rows={rows}
            keyOf={byId}
            columns={[
              { heading: 'Event', kind: 'main', cell: eventCell },
              {
                heading: 'Status',
                cell: (row) => <StatusBadge delivery={row} />,
              },
              { heading: 'Created', isMinor: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
              {
                heading: 'Next attempt',
                isMinor: true,
                cell: ({ nextAttemptAt }) => <Time at={nextAttemptAt} />,
              },
              {
                heading: 'View',
                kind: 'actions',
                cell: ({ id }) => <button onClick={() => setOpenId(id)}>View</button>,
              },
            ]}
          />
        )}
      </PagedResult>
      {open && <Details delivery={open} onClose={() => setOpenId(undefined)} />}
    </Panel>
  );
}

function Details({ delivery: { id, body, attempts }, onClose }: { delivery: Delivery; onClose: () => void }) {
  const params = { path: { team: useTeam().team, id } };
  const replay = useAction(() => call(api.POST(`${T}/webhook-deliveries/{id}/replay`, { params })), onClose);
  return (
    <Dialog title="Delivery" onClose={onClose}>
      <small>
        webhook-id <code>{id}</code>
      </small>
      {attempts.map(({ startedAt, durationMs, responseStatus, error }, index) => (
        <p key={index} className={error ? 'error' : undefined}>
          <Time at={startedAt} />: {error ?? `Answered ${responseStatus} in ${durationMs} ms.`}
        </p>
      ))}
      <pre tabIndex={0}>{JSON.stringify(body, null, 2)}</pre>
      <ErrorMessage error={replay.error} />
      <div className="row">
        <button className="primary" onClick={() => replay.mutate()}>
          Send it again
        </button>
      </div>
    </Dialog>
  );
}
