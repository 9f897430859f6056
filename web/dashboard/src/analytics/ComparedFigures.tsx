import type { ReactNode } from 'react';
import type { Schemas, Site } from '../api/client';
import { Table } from '../ui/Table';
import { DAY, dayName, number, pluralize } from '../ui/format';
import { ApproximateNote, groupSeries } from './MetricPage';
import { TimeChart } from './TimeChart';
import { duration, percentage, useAnalyticsSettings, useShipped } from './queries';

type Period = Schemas['ComparedPeriodDto'];

interface Props {
  site: Site;
  name: string;
  before: Period;
  after: Period;
  days: number;
}

/** Each figure comes with the size of the sample behind it. */
function figuresOf(
  { firstDay, lastDay, elapsedDays, metric, funnel }: Period,
  days: number,
): Array<[string, ReactNode]> {
  const withSample = (figure: string, sample: string) => (
    <>
      {figure} <small>{sample}</small>
    </>
  );
  const elapsed =
    elapsedDays < days
      ? `${elapsedDays.toLocaleString(undefined, { maximumFractionDigits: 1 })} of ${days} days so far`
      : `${days} days`;
  const period: [string, ReactNode] = [
    'Period',
    withSample(`${dayName(firstDay)} to ${dayName(lastDay)}`, elapsed),
  ];
  if (!metric)
    return [
      period,
      ...(funnel ?? []).map(({ name, users, percentage: share }): [string, ReactNode] => [
        name,
        withSample(percentage(share), pluralize(users, 'user')),
      ]),
    ];
  const timed = `of ${number(metric.durationCount)} timed`;
  return [
    period,
    [
      'Events a day',
      withSample(
        elapsedDays < 1 ? '—' : number(Math.round((10 * metric.totalCount) / elapsedDays) / 10),
        `${number(metric.totalCount)} in all`,
      ),
    ],
    ['Users', number(metric.uniqueUsers)],
    [
      'Success rate',
      withSample(
        percentage(metric.successRate),
        `of ${number(metric.completeCount + metric.failCount)} ended`,
      ),
    ],
    ['Median duration', withSample(duration(metric.durationP50Ms), timed)],
    ['95th percentile', withSample(duration(metric.durationP95Ms), timed)],
  ];
}

export function ComparedFigures({ site, name, before, after, days }: Props) {
  const later = figuresOf(after, days);
  const rows = figuresOf(before, days).map(([label, value], index) => ({
    label,
    before: value,
    after: later[index]?.[1],
  }));
  return (
    <>
      <Table
        label={`${name}, before and after`}
        rows={rows}
        keyOf={(_, index) => index}
        columns={[
          { heading: 'Figure', cell: (row) => row.label },
          { heading: 'Before', cell: (row) => row.before },
          { heading: 'After', cell: (row) => row.after },
        ]}
      />
      {(before.metric?.approximate || after.metric?.approximate) && <ApproximateNote />}
      {before.metric && after.metric && <DailyChart {...{ site, before, after }} />}
    </>
  );
}

function DailyChart({ site, before, after }: Pick<Props, 'site' | 'before' | 'after'>) {
  const timeZone = useAnalyticsSettings(site).data?.timeZone;
  const markers = useShipped(site, before.firstDay);
  if (!timeZone) return null;
  const span = {
    start: Date.parse(before.firstDay),
    end: Date.parse(after.lastDay) + DAY,
    unit: 'day' as const,
    timeZone,
  };
  const groups = [before, after].flatMap(({ metric }) => metric?.groups ?? []);
  return groups.some(({ durationAvgMs }) => durationAvgMs !== null) ? (
    <TimeChart
      {...{ span, markers }}
      describe={duration}
      series={[groupSeries(groups, 'Average duration, in ms', 'durationAvgMs')]}
    />
  ) : (
    <TimeChart {...{ span, markers }} isCount series={[groupSeries(groups, 'Events', 'totalCount')]} />
  );
}
