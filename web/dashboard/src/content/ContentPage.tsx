import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, call, S, type Schemas, T } from '../api/client';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { FirstSite } from '../sites/site-sources';
import { FailureNotice, StaleNotice } from '../sync/notices';
import { SiteFilter } from '../ui/filters';
import { Page, Panel } from '../ui/layout';
import { StaleBadge, Stats } from '../ui/badges';
import { Empty, QueryResult } from '../ui/states';
import { Table } from '../ui/Table';
import { dayName, number } from '../ui/format';
import { Articles } from './Articles';
import { Categories, Growth } from './panels';

type Blog = Schemas['SiteBlogDto'];

const growth = (count: number | null) =>
  count?.toLocaleString(undefined, { signDisplay: 'exceptZero' }) ?? '—';

export function ContentPage() {
  const { team, sites, findSite } = useTeam();
  const [{ site: slug }, set] = useUrlState('site', 'category');
  const summary = useQuery({
    queryKey: [team, 'blogs'],
    queryFn: () => call(api.GET(`${T}/blog-summary`, { params: { path: { team } } })),
  });
  const site = findSite(slug) ?? (sites.length === 1 ? sites[0] : undefined);
  if (sites.length === 0) return <FirstSite title="Blog" />;

  return (
    <Page
      title="Blog"
      actions={
        sites.length > 1 && (
          <SiteFilter value={site?.slug} onChange={(value) => set({ site: value, category: '' })} />
        )
      }
    >
      <StaleNotice site={site} module="blog" />
      <QueryResult query={summary}>
        {(loaded) => {
          const [blog] = loaded.sites.filter(({ siteId }) => !site || siteId === site.id);
          if (blog) return site ? <OneBlog blog={blog} /> : <AllBlogs summary={loaded} />;
          if (site?.consecutiveFailures) return <FailureNotice site={site} />;
          return (
            <Empty title="No blog figures yet">
              They come from the blog module of a site's endpoint. If one is sent,{' '}
              <Link href={`/sync?site=${site?.slug ?? ''}`}>the warnings</Link> say why it was not read.
            </Empty>
          );
        }}
      </QueryResult>
    </Page>
  );
}

function Figures({
  blogs,
  of,
}: {
  blogs: Blog[];
  of: Pick<Blog, 'totalArticles' | 'totalDrafts' | 'lastPublishedAt'>;
}) {
  const known = blogs.flatMap(({ growthIn30Days }) => growthIn30Days ?? []);
  return (
    <Stats
      figures={{
        Articles: number(of.totalArticles),
        Drafts: number(of.totalDrafts),
        'In the last 30 days': growth(known.length > 0 ? known.reduce((sum, each) => sum + each) : null),
        'Last published': dayName(of.lastPublishedAt),
      }}
    />
  );
}

function OneBlog({ blog }: { blog: Blog }) {
  const path = { team: useTeam().team, site: blog.siteId };
  const details = useQuery({
    queryKey: [path, 'blog'],
    queryFn: () => call(api.GET(`${S}/blog`, { params: { path } })),
  });
  return (
    <>
      <Figures blogs={[blog]} of={blog} />
      <div className="with-aside">
        <Growth blogs={[blog]} />
        <QueryResult query={details}>
          {({ categories }) => <Categories categories={categories} />}
        </QueryResult>
      </div>
      <Articles path={path} categories={details.data?.categories.map(({ name }) => name) ?? []} />
    </>
  );
}

function AllBlogs({ summary }: { summary: Schemas['BlogSummaryDto'] }) {
  const { findSite } = useTeam();
  return (
    <>
      <Figures blogs={summary.sites} of={summary} />
      <div className="with-aside">
        <Growth blogs={summary.sites} />
        <Categories categories={summary.categories} />
      </div>
      <Panel title="Sites compared">
        <Table
          label="Sites compared"
          rows={summary.sites}
          keyOf={({ siteId }) => siteId}
          step={25}
          columns={[
            {
              heading: 'Site',
              kind: 'main',
              cell: ({ slug, name }) => (
                <>
                  <Link href={`/content?site=${slug}`}>{name}</Link>{' '}
                  <StaleBadge of={findSite(slug)?.modules.blog} />
                </>
              ),
            },
            { heading: 'Articles', kind: 'number', cell: ({ totalArticles }) => number(totalArticles) },
            {
              heading: 'Drafts',
              kind: 'number',
              isMinor: true,
              cell: ({ totalDrafts }) => number(totalDrafts),
            },
            { heading: '30 days', kind: 'number', cell: ({ growthIn30Days }) => growth(growthIn30Days) },
            {
              heading: 'Last published',
              kind: 'number',
              isMinor: true,
              cell: ({ lastPublishedAt }) => dayName(lastPublishedAt),
            },
          ]}
        />
      </Panel>
    </>
  );
}
