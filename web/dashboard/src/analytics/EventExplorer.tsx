import { useQuery } from '@tanstack/react-query';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { queryClient } from '../api/queries';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { Filter, Search, Toggle } from '../ui/filters';
import { pluralize } from '../ui/format';
import { Panel } from '../ui/layout';
import { QueryResult } from '../ui/states';
import { seriesOf, useEventSummary } from './AnalyticsOverview';
import { EventList, EventTable, NoEvents } from './EventTable';
import { ChosenFilters, PeriodView, type PeriodViewProps } from './PeriodView';
import { TimeChart } from './TimeChart';
import type { AnalyticsEvent, EventQuery } from './queries';

const TAIL_INTERVAL_MS = 2_000;
const TAIL_LENGTH = 200;

export function EventExplorer({ site }: { site: Site }) {
  const [{ level, live, ...chosen }, set] = useUrlState(
    'level',
    'live',
    'q',
    'userId',
    'sessionId',
    'screenName',
    'metric',
  );
  const filters = { ...chosen, level: level ? [level as AnalyticsEvent['level']] : undefined };
  const also = (
    <>
      <Filter
        label="Level"
        any="Any level"
        choices={{ error: 'Error', warn: 'Warning', info: 'Info', debug: 'Debug' }}
        value={level}
        onChange={(value) => set({ level: value })}
      />
      <Search label="Search messages" value={chosen.q} onChange={(q) => set({ q }, { replace: true })} />
      <ChosenFilters
        labels={{ userId: 'User', sessionId: 'Session', screenName: 'Screen', metric: 'Metric' }}
      />
    </>
  );
  const toggle = (
    <Toggle
      label="Order"
      value={live ? 'live' : 'history'}
      choices={{ history: 'History', live: 'Live' }}
      onChange={(value) => set({ live: value === 'live' ? '1' : undefined })}
    />
  );
  return (
    <PeriodView site={site} also={also}>
      {(view) => {
        const query = { ...view.query, ...filters };
        return (
          <Panel title={live ? 'Events as they arrive' : 'Events'} actions={toggle}>
            {live ? (
              <LiveTail key={JSON.stringify(query)} site={site} query={query} />
            ) : (
              <>
                <Histogram view={view} filters={filters} />
                <EventList site={site} query={query} />
              </>
            )}
          </Panel>
        );
      }}
    </PeriodView>
  );
}

function Histogram({ view, filters }: { view: PeriodViewProps; filters: EventQuery }) {
  return (
    <QueryResult query={useEventSummary(view, filters)}>
      {(summary) =>
        summary.events > 0 && (
          <TimeChart
            {...view}
            isCount
            series={[
              seriesOf(summary, pluralize(summary.events, 'event'), 'events'),
              seriesOf(summary, 'Errors', 'errors'),
            ]}
          />
        )
      }
    </QueryResult>
  );
}

function LiveTail({ site, query }: { site: Site; query: EventQuery }) {
  const path = useSitePath(site);
  const queryKey = [path, 'tail', query];
  const tail = useQuery({
    queryKey,
    async queryFn(): Promise<Schemas['EventTailDto']> {
      const earlier = queryClient.getQueryData<Schemas['EventTailDto']>(queryKey);
      const read = (cursor?: string, limit = TAIL_LENGTH) =>
        call(api.GET(`${S}/events/tail`, { params: { path, query: { ...query, cursor, limit } } }));
      const next = await read(earlier?.cursor, earlier ? TAIL_LENGTH : 25);
      // When more arrive than the screen holds, it jumps to the newest and does not fall behind.
      if (next.data.length === TAIL_LENGTH) return read();
      return { cursor: next.cursor, data: [...(earlier?.data ?? []), ...next.data].slice(-TAIL_LENGTH) };
    },
    refetchInterval: TAIL_INTERVAL_MS,
    gcTime: 0,
  });
  return (
    <QueryResult query={tail}>
      {({ data }) =>
        data.length > 0 ? <EventTable site={site} events={data.toReversed()} /> : <NoEvents site={site} />
      }
    </QueryResult>
  );
}
