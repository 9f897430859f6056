import { useQuery } from '@tanstack/react-query';
import { useShipped } from '../analytics/queries';
import { api, call, S, type Schemas } from '../api/client';
import { readAll } from '../api/queries';
import { useTeam } from '../shell/team';
import { number, pluralize } from '../ui/format';
import { Panel } from '../ui/layout';
import { Empty, QueryResult } from '../ui/states';
import { StepChart } from '../ui/StepChart';

const CHARTED_SITES = 5;
const SHOWN_CATEGORIES = 8;

export function Growth({ blogs }: { blogs: Schemas['SiteBlogDto'][] }) {
  const { team, findSite } = useTeam();
  const charted = blogs.slice(0, CHARTED_SITES);
  // On a chart of several sites, a marker would not say whose it is.
  const markers = useShipped(blogs.length === 1 ? findSite(blogs[0]?.siteId) : undefined, '520w');
  const historyOf = (site: string) =>
    readAll((cursor) =>
      call(api.GET(`${S}/blog/history`, { params: { path: { team, site }, query: { cursor, limit: 200 } } })),
    );
  const series = useQuery({
    queryKey: [team, 'growth', charted],
    queryFn: () =>
      Promise.all(charted.map(async ({ siteId, name }) => ({ name, points: await historyOf(siteId) }))),
  });
  return (
    <Panel title={blogs.length > CHARTED_SITES ? `Growth of the ${CHARTED_SITES} largest` : 'Article growth'}>
      <QueryResult query={series}>
        {(loaded) => (
          <StepChart
            markers={markers}
            series={loaded.map(({ name, points }) => ({
              name,
              points: points.map(({ date, totalArticles }) => ({ date, value: totalArticles })),
            }))}
            describe={(count) => pluralize(count, 'article')}
          />
        )}
      </QueryResult>
    </Panel>
  );
}

export function Categories({ categories }: { categories: Schemas['CategoryDto'][] }) {
  const largest = categories.toSorted((a, b) => b.count - a.count).slice(0, SHOWN_CATEGORIES);
  return (
    <Panel title="Categories">
      {largest.length === 0 && (
        <Empty title="No categories">
          Add <code>categories</code> to the blog module of the site&apos;s endpoint.
        </Empty>
      )}
      {largest.map(({ name, count }) => (
        <label key={name} className="bar">
          <span>{name}</span>
          <span className="muted">{number(count)}</span>
          <progress value={count} max={largest[0]?.count || 1} />
        </label>
      ))}
      {categories.length > largest.length && (
        <small>And {number(categories.length - largest.length)} smaller ones.</small>
      )}
    </Panel>
  );
}
