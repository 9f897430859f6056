import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { ApiError, type Site } from '../api/client';
import { NotFound, Page } from '../ui/layout';
import { QueryResult } from '../ui/states';
import { analyticsPath } from './queries';

interface Props<Data> {
  site: Site;
  /** The tab that lists it, and that tab's label. */
  tab: [name: string, label: string];
  query: { data: Data | undefined; error: Error | null; refetch: () => unknown };
  titleOf: (data: Data) => string;
  actionsOf?: (data: Data) => ReactNode;
  children: (data: Data) => ReactNode;
}

/** The page of one metric, funnel, issue, user or questionnaire. */
export function DetailPage<Data>({
  site,
  tab: [name, label],
  query,
  titleOf,
  actionsOf,
  children,
}: Props<Data>) {
  if (query.error instanceof ApiError && query.error.status === 404) return <NotFound />;
  const above = (
    <Link href={analyticsPath(site, name)}>
      {label} of {site.name}
    </Link>
  );
  return (
    <QueryResult query={query}>
      {(data) => (
        <Page title={titleOf(data)} above={above} actions={actionsOf?.(data)}>
          {children(data)}
        </Page>
      )}
    </QueryResult>
  );
}
