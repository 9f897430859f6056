import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { Bars } from '../ui/Bars';
import { Table } from '../ui/Table';
import { Stats } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { number } from '../ui/format';
import { Options } from '../ui/forms';
import { Panel } from '../ui/layout';
import { QueryResult } from '../ui/states';
import { DetailPage } from './DetailPage';
import { NoEvents } from './EventTable';
import { MetricDialog } from './Metrics';
import { PeriodView, type PeriodViewProps } from './PeriodView';
import { TimeChart, type TimeSeries } from './TimeChart';
import type { Unit } from './period';
import { analyticsPath, duration, type ListedMetric, percentage, useApps, useMetrics } from './queries';

type Report = Schemas['MetricReportDto'];

const BREAKDOWNS = {
  appVersion: 'Version',
  osVersion: 'OS version',
  deviceModel: 'Device',
  environment: 'Environment',
  appId: 'App',
};
type Breakdown = keyof typeof BREAKDOWNS;

export const groupSeries = (
  groups: Report['groups'],
  name: string,
  field: 'totalCount' | 'failCount' | 'durationAvgMs',
): TimeSeries => ({
  name,
  values: groups.map((group) => [group.value ?? '', group[field]]),
});

export function MetricPage({ site, slug }: { site: Site; slug: string }) {
  const { can } = useTeam();
  const path = { ...useSitePath(site), metric: slug };
  const [isEditing, setEditing] = useState(false);
  const metrics = useMetrics(site);
  const data = metrics.data && (metrics.data.find((each) => each.slug === slug) ?? { slug });
  const actionsOf = ({ definition }: ListedMetric) => (
    <>
      <Link className="button" href={analyticsPath(site, 'events', { metric: slug })}>
        Show its events
      </Link>
      {definition && can('metrics:delete') && (
        <Confirm
          label="Delete"
          question="Delete this definition?"
          action={() => call(api.DELETE(`${S}/metrics/{metric}`, { params: { path } }))}
        >
          <p>Its name and description are deleted. Its events stay, under the slug {slug}.</p>
        </Confirm>
      )}
      {can('metrics:write') && <button onClick={() => setEditing(true)}>Edit</button>}
    </>
  );
  return (
    <DetailPage<ListedMetric>
      site={site}
      tab={['metrics', 'Metrics']}
      query={{ ...metrics, data }}
      titleOf={({ definition }) => definition?.name ?? slug}
      actionsOf={actionsOf}
    >
      {(metric) => (
        <>
          {metric.definition?.description && <p className="muted">{metric.definition.description}</p>}
          <PeriodView site={site}>{(view) => <Figures view={view} slug={slug} />}</PeriodView>
          {metric.definition?.documentation && (
            <Panel title="How it is measured">
              <p className="typed">{metric.definition.documentation}</p>
            </Panel>
          )}
          {isEditing && <MetricDialog site={site} stored={metric} onClose={() => setEditing(false)} />}
        </>
      )}
    </DetailPage>
  );
}

interface ReportProps {
  view: PeriodViewProps;
  slug: string;
}

function useReport({ view, slug }: ReportProps, groupBy: Unit | Breakdown) {
  const path = { ...useSitePath(view.site), metric: slug };
  const query = { ...view.query, groupBy };
  return useQuery({
    queryKey: [path, 'metric report', query],
    queryFn: () => call(api.GET(`${S}/metrics/{metric}/report`, { params: { path, query } })),
  });
}

function Figures(props: ReportProps) {
  const { view } = props;
  return (
    <QueryResult query={useReport(props, view.span.unit)}>
      {(report) =>
        report.totalCount === 0 ? (
          <div className="panel">
            <NoEvents site={view.site} />
          </div>
        ) : (
          <>
            <Stats
              figures={{
                Events: number(report.totalCount),
                Users: number(report.uniqueUsers),
                'Success rate': percentage(report.successRate),
                'Median duration': duration(report.durationP50Ms),
                '95th percentile': duration(report.durationP95Ms),
                '99th percentile': duration(report.durationP99Ms),
              }}
            />
            {report.approximate && <ApproximateNote />}
            <div className={report.durationCount > 0 ? 'halves' : undefined}>
              <Panel title="Events">
                <TimeChart
                  {...view}
                  isCount
                  series={[
                    groupSeries(report.groups, 'All events', 'totalCount'),
                    groupSeries(report.groups, 'Failed', 'failCount'),
                  ]}
                />
              </Panel>
              {report.durationCount > 0 && (
                <Panel title="Average duration, in ms">
                  <TimeChart
                    {...view}
                    describe={duration}
                    series={[groupSeries(report.groups, 'Average', 'durationAvgMs')]}
                  />
                </Panel>
              )}
            </div>
            <BreakdownTable {...props} />
            {report.errors.length > 0 && (
              <Panel title="Why it failed">
                <Bars bars={report.errors.map(({ name, count }) => ({ label: name, name, value: count }))} />
              </Panel>
            )}
          </>
        )
      }
    </QueryResult>
  );
}

export function ApproximateNote() {
  return (
    <p className="muted">
      With this many events, the users and the percentiles are estimates within 1%. The counts are exact.
    </p>
  );
}

function BreakdownTable(props: ReportProps) {
  const [{ by: chosen = '' }, set] = useUrlState<'by' | Breakdown>('by');
  const by = Object.hasOwn(BREAKDOWNS, chosen) ? (chosen as Breakdown) : 'appVersion';
  const apps = useApps(props.view.site).data ?? [];
  const select = (
    <select
      aria-label="Break down by"
      value={by}
      onChange={({ target }) => set({ by: target.value }, { replace: true })}
    >
      <Options choices={BREAKDOWNS} />
    </select>
  );
  return (
    <Panel title="Breakdown" actions={select}>
      <QueryResult query={useReport(props, by)}>
        {({ groups }) => (
          <Table
            label="Breakdown"
            rows={groups}
            step={10}
            keyOf={({ value }) => value ?? ''}
            columns={[
              {
                heading: BREAKDOWNS[by],
                kind: 'main',
                cell: ({ value }) =>
                  value === null ? (
                    <span className="muted">Not sent</span>
                  ) : (
                    <button className="event" onClick={() => set({ [by]: value })}>
                      {apps.find(({ id }) => id === value)?.name ?? value}
                    </button>
                  ),
              },
              { heading: 'Events', kind: 'number', cell: ({ totalCount }) => number(totalCount) },
              { heading: 'Success rate', kind: 'number', cell: ({ successRate }) => percentage(successRate) },
              { heading: 'Average', kind: 'number', cell: ({ durationAvgMs }) => duration(durationAvgMs) },
            ]}
          />
        )}
      </QueryResult>
    </Panel>
  );
}
