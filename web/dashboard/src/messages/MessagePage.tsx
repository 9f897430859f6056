import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link, useLocation } from 'wouter';
import { api, ApiError, call, S, type Schemas, type Site } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { Author } from '../people/names';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { Progress, Stats, Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { FactList } from '../ui/facts';
import { Filter } from '../ui/filters';
import { capitalized, number, pluralize } from '../ui/format';
import { NotFound, Page, Panel } from '../ui/layout';
import { ErrorMessage, QueryResult } from '../ui/states';
import { ChannelNotices } from './ChannelNotices';
import { MessageForm } from './Composer';
import { DeliveryTable } from './DeliveryTable';
import { CHANNEL_NAMES, percent, StateBadge } from './messaging';

const MESSAGE = `${S}/messages/{id}` as const;
const FILTERS = {
  clicked: { clicked: true },
  sent: { status: 'sent' },
  failed: { status: 'failed' },
  pending: { status: 'pending' },
  cancelled: { status: 'cancelled' },
} as const;

type Message = Schemas['MessageDetailDto'];

export function MessagePage({ site, id }: { site: Site; id: string }) {
  const path = { ...useSitePath(site), id };
  const message = useQuery({
    queryKey: [path, 'message'],
    queryFn: () => call(api.GET(MESSAGE, { params: { path } })),
    refetchInterval: ({ state }) => (state.data?.status === 'sending' ? 1_000 : 10_000),
  });
  if (message.error instanceof ApiError && message.error.status === 404)
    return <NotFound title="Message not found" />;
  return <QueryResult query={message}>{(loaded) => <Details site={site} message={loaded} />}</QueryResult>;
}

function Details({ site, message }: { site: Site; message: Message }) {
  const [, navigate] = useLocation();
  const [isEditing, setEditing] = useState(false);
  const { id, status, counts, content, to } = message;
  const params = { path: { ...useSitePath(site), id } };
  const list = `/messages?site=${site.slug}`;
  const toggle = useAction(() =>
    call(api.POST(status === 'paused' ? `${MESSAGE}/resume` : `${MESSAGE}/pause`, { params })),
  );
  const isUnderWay = status === 'sending' || status === 'paused';
  const actions = useTeam().can('messages:write') && (
    <>
      {status === 'scheduled' && (
        <button onClick={() => setEditing(!isEditing)}>{isEditing ? 'Stop editing' : 'Edit'}</button>
      )}
      {isUnderWay && (
        <button onClick={() => toggle.mutate()}>{status === 'paused' ? 'Resume' : 'Pause'}</button>
      )}
      {isUnderWay || status === 'scheduled' || counts.pending > 0 ? (
        <Confirm
          key="cancel"
          label="Cancel sending"
          question="Cancel this message?"
          action={() => call(api.POST(`${MESSAGE}/cancel`, { params }))}
        >
          <p>Nobody else gets it. Those who have it keep it.</p>
        </Confirm>
      ) : (
        <Confirm
          key="delete"
          label="Delete"
          question="Delete this message?"
          action={() => call(api.DELETE(MESSAGE, { params })).then(() => navigate(list))}
        >
          <p>Its figures are deleted, and the links in it that count clicks stop working.</p>
        </Confirm>
      )}
    </>
  );
  return (
    <Page title={message.name} above={<Link href={list}>Messages of {site.name}</Link>} actions={actions}>
      <ErrorMessage error={toggle.error} />
      {counts.pending > 0 && <ChannelNotices site={site} />}
      {isEditing && to && (
        <Panel title="Edit">
          <MessageForm
            site={site}
            stored={message}
            recipients={{ to, channels: message.channels, strategy: message.strategy }}
            onSaved={() => setEditing(false)}
          />
        </Panel>
      )}
      <Panel
        title="Figures"
        actions={
          <Progress done={counts.total - counts.pending} total={counts.total} of="deliveries are done" />
        }
      >
        <Stats
          figures={{
            Sent: number(counts.sent),
            Failed: number(counts.failed),
            Delivered: number(counts.delivered),
            Shown: number(counts.shown),
            Clicked: number(counts.clicked),
            'Click rate': percent(message.clickRate),
          }}
        />
      </Panel>
      <div className="with-aside">
        <Recipients site={site} message={message} />
        <FactList
          facts={{
            Status: <StateBadge state={status} />,
            Start: <Time at={message.sendAt} />,
            To: to && describeAudience(to),
            Channels: message.channels.map((kind) => CHANNEL_NAMES[kind]).join(', ') || 'All',
            Cancelled: counts.cancelled > 0 && number(counts.cancelled),
            Title: content.title,
            Text: content.text && <span className="typed">{content.text}</span>,
            Link: content.url,
          }}
        />
      </div>
    </Page>
  );
}

function describeAudience({ personIds, deviceIds, tags, topic }: Schemas['AudienceDto']): string {
  const listed = personIds ?? deviceIds;
  const parts = [
    listed && pluralize(listed.length, 'chosen recipient'),
    tags && `tagged ${tags.join(' or ')}`,
    topic && `topic ${topic}`,
  ];
  return capitalized(parts.filter(Boolean).join(', ')) || 'Everyone';
}

function Recipients({ site, message: { id, status } }: { site: Site; message: Message }) {
  const path = { ...useSitePath(site), id };
  const [{ show }, set] = useUrlState('show');
  const deliveries = usePaged([path, 'deliveries', show, status], (cursor) =>
    call(
      api.GET(`${MESSAGE}/deliveries`, {
        params: { path, query: { cursor, ...FILTERS[show as keyof typeof FILTERS] } },
      }),
    ),
  );
  const choices = Object.keys(FILTERS).map((name) => [name, capitalized(name)] as const);
  return (
    <Panel
      title="Recipients"
      actions={
        <Filter
          label="Show"
          any="All"
          choices={choices}
          value={show}
          onChange={(value) => set({ show: value })}
        />
      }
    >
      <DeliveryTable
        query={deliveries}
        subject={{ heading: 'Person', cell: ({ person }) => <Author site={site.slug} author={person} /> }}
      />
    </Panel>
  );
}
