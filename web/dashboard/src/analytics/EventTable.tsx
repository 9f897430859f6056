import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { api, call, S, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { byId, Table } from '../ui/Table';
import { Badge, Time, type Tone } from '../ui/badges';
import { Dialog } from '../ui/dialogs';
import { FactList } from '../ui/facts';
import { capitalized } from '../ui/format';
import { Empty, PagedResult } from '../ui/states';
import { Attachments } from '../uploads/Attachments';
import { type AnalyticsEvent, analyticsPath, duration, type EventQuery } from './queries';

const LEVEL_TONES: Record<AnalyticsEvent['level'], Tone> = {
  debug: 'plain',
  info: 'plain',
  warn: 'warn',
  error: 'bad',
};

export function NoEvents({ site }: { site: Site }) {
  return (
    <Empty title="No events match">
      An SDK marks its events as development outside a production build, so try “All builds”. To send some,
      see <Link href={analyticsPath(site, 'setup')}>Setup</Link>.
    </Empty>
  );
}

/** The events that match, newest first. */
export function EventList({ site, query, empty }: { site: Site; query: EventQuery; empty?: ReactNode }) {
  const path = useSitePath(site);
  const events = usePaged([path, 'events', query], (cursor) =>
    call(api.GET(`${S}/events`, { params: { path, query: { ...query, cursor, limit: 25 } } })),
  );
  return (
    <PagedResult query={events} empty={empty ?? <NoEvents site={site} />}>
      {(rows) => <EventTable site={site} events={rows} />}
    </PagedResult>
  );
}

export function EventTable({ site, events }: { site: Site; events: AnalyticsEvent[] }) {
  const [opened, setOpened] = useState<AnalyticsEvent>();
  return (
    <>
      <Table
        label="Events"
        rows={events}
        keyOf={byId}
        columns={[
          {
            heading: 'Event',
            kind: 'main',
            cell: (event) => (
              <>
                <button className="event" onClick={() => setOpened(event)}>
                  {messageOf(event).slice(0, 160)}
                </button>{' '}
                {event.level !== 'info' && (
                  <Badge tone={LEVEL_TONES[event.level]}>{capitalized(event.level)}</Badge>
                )}{' '}
                {event.isDev && <Badge tone="info">Development</Badge>}
                <small>
                  {[event.screenName, event.durationMs !== null && duration(event.durationMs)]
                    .filter(Boolean)
                    .join(' · ')}
                </small>
              </>
            ),
          },
          { heading: 'User', isMinor: true, cell: ({ userId }) => userName(userId) },
          { heading: 'Version', isMinor: true, cell: ({ appVersion }) => appVersion ?? '—' },
          { heading: 'Time', cell: ({ occurredAt }) => <Time at={occurredAt} /> },
        ]}
      />
      {opened && <EventDialog site={site} event={opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}

const messageOf = ({ message }: AnalyticsEvent) => (message === 'sdk:screen_appeared' ? 'Viewed' : message);

export const userName = (userId: string | null): string =>
  userId?.replace(/^owl_anon_(.{0,8}).*/s, 'Anonymous $1') ?? '—';

function EventDialog({ site, event, onClose }: { site: Site; event: AnalyticsEvent; onClose: () => void }) {
  const path = useSitePath(site);
  const { clientEventId, userId, sessionId, issueId, occurredAt } = event;
  const { _error_stack: stack, ...attributes } = event.attributes ?? {};
  const attachments = usePaged([path, 'attachments', clientEventId], async (cursor) =>
    clientEventId
      ? call(api.GET(`${S}/event-attachments`, { params: { path, query: { clientEventId, cursor } } }))
      : { data: [], nextCursor: null },
  );
  const files = (attachments.data ?? []).flatMap(({ uploadId, name, size }) =>
    uploadId ? [{ id: uploadId, name, size, mediaType: 'application/octet-stream' }] : [],
  );
  const eventsOf = (filter: string, value: string) => (
    <Link
      href={analyticsPath(site, 'events', { [filter]: value, dataMode: 'all', days: '365' })}
      onClick={onClose}
    >
      {value}
    </Link>
  );
  return (
    <Dialog title="Event" onClose={onClose}>
      <div className="stack">
        <FactList
          facts={{
            Message: event.message,
            Level: capitalized(event.level),
            Time: new Date(occurredAt).toLocaleString(),
            Issue: issueId && <Link href={`/sites/${site.slug}/issues/${issueId}`}>Open its issue</Link>,
            User: userId && eventsOf('userId', userId),
            Session: eventsOf('sessionId', sessionId),
            Screen: event.screenName,
            Source: event.sourceModule,
            Version: [event.appVersion, event.buildNumber && `(${event.buildNumber})`]
              .filter(Boolean)
              .join(' '),
            Device: [event.environment, event.osVersion, event.deviceModel, event.locale]
              .filter(Boolean)
              .join(' · '),
            Experiments: Object.entries(event.experiments ?? {})
              .map((pair) => pair.join(': '))
              .join(', '),
          }}
        />
        {Object.keys(attributes).length > 0 && <FactList facts={attributes} />}
        {stack && <pre tabIndex={0}>{stack}</pre>}
        <Attachments path={path} of={files} />
      </div>
    </Dialog>
  );
}
