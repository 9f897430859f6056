import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { useShipped } from '../analytics/queries';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { Bars } from '../ui/Bars';
import { StepChart } from '../ui/StepChart';
import { byId, Table } from '../ui/Table';
import { Stats, Time } from '../ui/badges';
import { Filter, Toggle } from '../ui/filters';
import { number, pluralize } from '../ui/format';
import { Panel } from '../ui/layout';
import { Empty, PagedResult, QueryResult } from '../ui/states';
import { messagePath, type MessageSummary, percent, StateBadge } from './messaging';

const PERIODS = { '7': '7 days', '30': '30 days', '365': 'A year' };
const SOURCES: Record<string, Array<MessageSummary['source']>> = {
  broadcasts: ['broadcast', 'schedule'],
  direct: ['direct'],
  automatic: ['sequence', 'changelog', 'follow', 'welcome', 'goodbye', 'helpdesk', 'form'],
};

export function MessagesOverview({ site }: { site: Site }) {
  const path = useSitePath(site);
  const [{ days = '30', show }, set] = useUrlState('days', 'show');
  const stats = useQuery({
    queryKey: [path, 'messaging stats', days],
    queryFn: () => call(api.GET(`${S}/messaging/stats`, { params: { path, query: { days: Number(days) } } })),
  });
  const messages = usePaged(
    [path, 'messages', show],
    (cursor) =>
      call(api.GET(`${S}/messages`, { params: { path, query: { cursor, source: SOURCES[show ?? ''] } } })),
    { refetchInterval: 10_000 },
  );
  const filter = (
    <Filter
      label="Kind"
      any="All kinds"
      choices={{ broadcasts: 'Broadcasts', direct: 'To chosen people', automatic: 'Automatic' }}
      value={show}
      onChange={(value) => set({ show: value })}
    />
  );
  const empty = (
    <Empty title="No messages yet">
      <Link href={`/messages/new?site=${site.slug}`}>Write one</Link>
    </Empty>
  );
  return (
    <>
      <Panel
        title="Figures"
        actions={
          <Toggle<string>
            label="Period"
            value={days}
            choices={PERIODS}
            onChange={(value) => set({ days: value })}
          />
        }
      >
        <QueryResult query={stats}>{(loaded) => <Figures site={site} stats={loaded} />}</QueryResult>
      </Panel>
      <Panel title="All messages" actions={filter}>
        <PagedResult query={messages} empty={empty}>
          {(rows) => (
            <Table
              label="Messages"
              rows={rows}
              keyOf={byId}
              columns={[
                {
                  heading: 'Message',
                  kind: 'main',
                  cell: ({ id, name, status }) => (
                    <>
                      <Link href={messagePath(site, id)}>{name}</Link> <StateBadge state={status} />
                    </>
                  ),
                },
                { heading: 'Sent', kind: 'number', cell: ({ counts }) => number(counts.sent) },
                {
                  heading: 'Failed',
                  kind: 'number',
                  isMinor: true,
                  cell: ({ counts }) => number(counts.failed),
                },
                { heading: 'Click rate', kind: 'number', cell: ({ clickRate }) => percent(clickRate) },
                { heading: 'Start', isMinor: true, cell: ({ sendAt }) => <Time at={sendAt} /> },
              ]}
            />
          )}
        </PagedResult>
      </Panel>
    </>
  );
}

function Figures({ site, stats }: { site: Site; stats: Schemas['MessagingStatsDto'] }) {
  const { subscribers, subscribed, unsubscribed, sent, failed, clickRate, days, topMessages } = stats;
  const growth = days.map(({ date, subscribers }) => ({ date, value: subscribers }));
  const rates = days.flatMap(({ date, clickRate }) =>
    clickRate === null ? [] : [{ date, value: Math.round(100 * clickRate) }],
  );
  const markers = useShipped(site, days[0]?.date ?? '7d');
  return (
    <>
      <Stats
        figures={{
          Subscribers: number(subscribers),
          Joined: number(subscribed),
          Left: number(unsubscribed),
          Sent: number(sent),
          Failed: number(failed),
          'Click rate': percent(clickRate),
        }}
      />
      <div className="halves">
        <div className="stack tight">
          <h3>Subscribers</h3>
          <StepChart
            markers={markers}
            series={[{ name: 'Subscribed', points: growth }]}
            describe={(count) => pluralize(count, 'device')}
          />
        </div>
        {rates.length > 0 && (
          <div className="stack tight">
            <h3>Click rate, in percent</h3>
            <StepChart
              markers={markers}
              series={[{ name: 'Latest messages', points: rates }]}
              describe={(value) => `${value}%`}
            />
          </div>
        )}
      </div>
      {topMessages.length > 0 && <h3>Most clicked</h3>}
      <Bars
        bars={topMessages.map(({ id, name, counts, clickRate }) => ({
          label: <Link href={messagePath(site, id)}>{name}</Link>,
          name: `Clicks of ${name}`,
          value: counts.clicked,
          note: `${pluralize(counts.clicked, 'click')}, ${percent(clickRate)}`,
        }))}
      />
    </>
  );
}
