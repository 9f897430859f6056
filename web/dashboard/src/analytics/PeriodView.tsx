import type { ReactNode } from 'react';
import type { Site } from '../api/client';
import { useUrlState } from '../shell/url-state';
import type { Marker } from '../ui/ChartFrame';
import { Icon } from '../ui/Icon';
import { Filter } from '../ui/filters';
import { Options } from '../ui/forms';
import { QueryResult } from '../ui/states';
import { type ChartSpan, periodOf, PERIODS } from './period';
import { type EventQuery, useAnalyticsSettings, useApps, useShipped } from './queries';

export interface PeriodViewProps {
  site: Site;
  /** What metrics, funnels and events are all filtered by. */
  query: Pick<
    EventQuery,
    'since' | 'dataMode' | 'appId' | 'appVersion' | 'osVersion' | 'deviceModel' | 'environment'
  >;
  span: ChartSpan;
  markers: Marker[];
}

/** These are chosen by a click on a value, and so have no list of their own. */
const CHOSEN_FILTERS = {
  appVersion: 'Version',
  osVersion: 'OS version',
  deviceModel: 'Device',
  environment: 'Environment',
};

export function AppAndModeFilters({ site }: { site: Site }) {
  const [{ appId }, set] = useUrlState('appId');
  const apps = useApps(site).data ?? [];
  return (
    <>
      {(apps.length > 1 || appId) && (
        <Filter
          label="App"
          any="All apps"
          choices={apps.map(({ id, name }) => [id, name] as const)}
          value={appId}
          onChange={(value) => set({ appId: value })}
        />
      )}
      <BuildFilter />
    </>
  );
}

export function BuildFilter() {
  const [{ dataMode }, set] = useUrlState('dataMode');
  const choices = { development: 'Development', all: 'All builds' };
  return (
    <Filter
      label="Builds"
      any="Production"
      choices={choices}
      value={dataMode}
      onChange={(value) => set({ dataMode: value })}
    />
  );
}

/** Shows the filters that a click on a value has set, and lets each be undone. */
export function ChosenFilters({ labels }: { labels: Record<string, string> }) {
  const [values, set] = useUrlState(...Object.keys(labels));
  return Object.entries(labels).map(
    ([name, label]) =>
      values[name] && (
        <button key={name} className="chosen" onClick={() => set({ [name]: undefined })}>
          <span>
            <span className="unseen">Remove the filter </span>
            {label}: {values[name]}
          </span>
          <Icon name="close" />
        </button>
      ),
  );
}

interface Props {
  site: Site;
  /** Further filters. */
  also?: ReactNode;
  /** For a view of one thing that belongs to one app and one kind of build. */
  hasFixedSource?: boolean;
  children: (view: PeriodViewProps) => ReactNode;
}

/** The choice of a period and of the shared filters, above a view that follows them. */
export function PeriodView({ site, also, hasFixedSource, children }: Props) {
  const [{ days: chosen = '', dataMode, ...filters }, set] = useUrlState(
    'days',
    'dataMode',
    'appId',
    'appVersion',
    'osVersion',
    'deviceModel',
    'environment',
  );
  const days = Object.hasOwn(PERIODS, chosen) ? chosen : '30';
  const settings = useAnalyticsSettings(site);
  return (
    <>
      <div className="filters">
        <select aria-label="Period" value={days} onChange={({ target }) => set({ days: target.value })}>
          <Options choices={PERIODS} />
        </select>
        {!hasFixedSource && <AppAndModeFilters site={site} />}
        {also}
        <ChosenFilters labels={CHOSEN_FILTERS} />
      </div>
      <QueryResult query={settings}>
        {({ timeZone }) => (
          <InPeriod
            key={days}
            {...{ site, timeZone }}
            days={Number(days)}
            filters={{ ...filters, dataMode: dataMode as EventQuery['dataMode'] }}
          >
            {children}
          </InPeriod>
        )}
      </QueryResult>
    </>
  );
}

function InPeriod({
  site,
  days,
  timeZone,
  filters,
  children,
}: Pick<Props, 'site' | 'children'> & { days: number; timeZone: string; filters: PeriodViewProps['query'] }) {
  const { since, span } = periodOf(days, timeZone, Date.now());
  return children({ site, query: { ...filters, since }, span, markers: useShipped(site, since) });
}
