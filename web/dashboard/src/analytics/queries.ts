import { useQuery } from '@tanstack/react-query';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { type Paged, readAll, usePaged } from '../api/queries';
import type { paths } from '../../../../src/client/generated/schema';
import { useSitePath } from '../sites/queries';
import type { Marker } from '../ui/ChartFrame';

export type AnalyticsEvent = Schemas['EventDto'];
export type EventQuery = NonNullable<
  paths['/api/v1/teams/{team}/sites/{site}/events']['get']['parameters']['query']
>;

export const analyticsPath = (site: Site, tab: string, query: Record<string, string> = {}): string =>
  `/analytics/${tab}?${new URLSearchParams({ site: site.slug, ...query }).toString()}`;

export function useApps(site: Site) {
  const path = useSitePath(site);
  return usePaged([path, 'apps'], (cursor) =>
    call(api.GET(`${S}/apps`, { params: { path, query: { cursor } } })),
  );
}

export function useAnalyticsSettings(site: Site) {
  const path = useSitePath(site);
  return useQuery({
    queryKey: [path, 'analytics'],
    queryFn: () => call(api.GET(`${S}/analytics`, { params: { path } })),
  });
}

export function useFunnels(site: Site) {
  const path = useSitePath(site);
  return usePaged([path, 'funnels'], (cursor) =>
    call(api.GET(`${S}/funnels`, { params: { path, query: { cursor, limit: 200 } } })),
  );
}

export interface ListedMetric {
  slug: string;
  definition?: Schemas['MetricDto'];
  lastSeenAt?: string;
}

/** The metrics that are defined, and those that only have events. */
export function useMetrics(site: Site) {
  const path = useSitePath(site);
  const definitions = useQuery({
    queryKey: [path, 'metrics'],
    queryFn: () =>
      readAll((cursor) => call(api.GET(`${S}/metrics`, { params: { path, query: { cursor, limit: 200 } } }))),
  });
  const reported = usePaged([path, 'reported metrics'], (cursor) =>
    call(api.GET(`${S}/reported-metrics`, { params: { path, query: { cursor, limit: 200 } } })),
  );
  const bySlug = new Map<string, ListedMetric>(
    definitions.data?.map((definition) => [definition.slug, { slug: definition.slug, definition }]),
  );
  for (const metric of reported.data ?? [])
    bySlug.set(metric.slug, { ...bySlug.get(metric.slug), ...metric });
  const data =
    definitions.data && reported.data && [...bySlug.values()].sort((a, b) => a.slug.localeCompare(b.slug));
  return { ...reported, data, error: definitions.error ?? reported.error } as Paged<ListedMetric>;
}

/** The items that have shipped since then, for a chart. */
export function useShipped(site: Pick<Site, 'id' | 'slug'> | undefined, since: string): Marker[] {
  const path = useSitePath(site ?? { id: '' });
  const { data = [] } = useQuery({
    queryKey: [path, 'shipped', since],
    queryFn: () =>
      readAll((cursor) =>
        call(api.GET(`${S}/shipped-items`, { params: { path, query: { since, cursor, limit: 200 } } })),
      ),
    enabled: !!site,
  });
  return data.map(({ id, title, shippedOn }) => ({
    id,
    day: shippedOn,
    label: title,
    href: `/sites/${site?.slug}/items/${id}`,
  }));
}

export function duration(ms: number | null): string {
  if (ms === null) return '—';
  const [value, unit] = ms < 1_000 ? [ms, 'ms'] : [ms / 1_000, 's'];
  return `${value.toLocaleString(undefined, { maximumSignificantDigits: 3 })}\u00a0${unit}`;
}

export const percentage = (value: number | null): string =>
  value === null ? '—' : `${value.toLocaleString(undefined, { maximumFractionDigits: 1 })}%`;
