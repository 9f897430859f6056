import { useQuery } from '@tanstack/react-query';
import { Link, useSearchParams } from 'wouter';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { useSitePath } from '../sites/queries';
import { Bars } from '../ui/Bars';
import { Stats } from '../ui/badges';
import { number } from '../ui/format';
import { Panel } from '../ui/layout';
import { QueryResult } from '../ui/states';
import { NoEvents } from './EventTable';
import { PeriodView, type PeriodViewProps } from './PeriodView';
import { TimeChart, type TimeSeries } from './TimeChart';
import { analyticsPath, type EventQuery } from './queries';

export function useEventSummary({ site, query, span }: PeriodViewProps, filters: EventQuery = {}) {
  const path = useSitePath(site);
  const all = { ...query, ...filters, groupBy: span.unit };
  return useQuery({
    queryKey: [path, 'event summary', all],
    queryFn: () => call(api.GET(`${S}/events/summary`, { params: { path, query: all } })),
  });
}

export const seriesOf = (
  { series }: Schemas['EventSummaryDto'],
  name: string,
  field: 'events' | 'views' | 'errors',
): TimeSeries => ({
  name,
  values: series.map((point) => [point.start, point[field]]),
});

export function AnalyticsOverview({ site }: { site: Site }) {
  return <PeriodView site={site}>{(view) => <Figures {...view} />}</PeriodView>;
}

function Figures(view: PeriodViewProps) {
  const { site } = view;
  const summary = useEventSummary(view);
  const [search] = useSearchParams();
  const linkedBars = (counts: Schemas['NamedCountDto'][], filter: string) =>
    counts.map(({ name, count }) => ({
      name,
      value: count,
      label: (
        <Link
          href={analyticsPath(site, 'events', {
            ...Object.fromEntries(search),
            [filter]: name.slice(0, 200),
          })}
        >
          {name}
        </Link>
      ),
    }));

  return (
    <QueryResult query={summary}>
      {(loaded) =>
        loaded.events === 0 ? (
          <div className="panel">
            <NoEvents site={site} />
          </div>
        ) : (
          <>
            <Stats
              figures={{
                Users: number(loaded.users),
                Sessions: number(loaded.sessions),
                Views: number(loaded.views),
                Events: number(loaded.events),
                Errors: number(loaded.errors),
              }}
            />
            {loaded.views > 0 && (
              <Panel title="Views of pages and screens">
                <TimeChart {...view} isCount series={[seriesOf(loaded, 'Views', 'views')]} />
              </Panel>
            )}
            <Panel title="Events">
              <TimeChart
                {...view}
                isCount
                series={[seriesOf(loaded, 'All events', 'events'), seriesOf(loaded, 'Errors', 'errors')]}
              />
            </Panel>
            <div className="halves">
              {loaded.topScreens.length > 0 && (
                <Panel title="Most viewed">
                  <Bars bars={linkedBars(loaded.topScreens, 'screenName')} />
                </Panel>
              )}
              {loaded.topMessages.length > 0 && (
                <Panel title="Most frequent events">
                  <Bars bars={linkedBars(loaded.topMessages, 'q')} />
                </Panel>
              )}
            </div>
          </>
        )
      }
    </QueryResult>
  );
}
