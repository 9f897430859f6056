import type { paths } from '../../../../src/client/generated/schema';
import { api, call, S } from '../api/client';
import { usePaged } from '../api/queries';
import { useUrlState } from '../shell/url-state';
import { Table } from '../ui/Table';
import { Badge } from '../ui/badges';
import { Filter, Search } from '../ui/filters';
import { dayName, number } from '../ui/format';
import { Panel } from '../ui/layout';
import { Empty, NoMatch, PagedResult } from '../ui/states';

type ArticlesQuery = NonNullable<paths[`${typeof S}/blog/articles`]['get']['parameters']['query']>;

const MISSING = <Badge tone="warn">Missing</Badge>;

export function Articles({
  path,
  categories,
}: {
  path: { team: string; site: string };
  categories: string[];
}) {
  const [{ q, category, missing, sort = '-publishedAt' }, set] = useUrlState(
    'q',
    'category',
    'missing',
    'sort',
  );
  const query = { q, category: category ? [category] : undefined, missing, sort } as ArticlesQuery;
  const articles = usePaged([path, 'articles', query], (cursor) =>
    call(api.GET(`${S}/blog/articles`, { params: { path, query: { ...query, cursor } } })),
  );

  const filters = (
    <>
      <Search label="Search articles" value={q} onChange={(text) => set({ q: text }, { replace: true })} />
      <Filter
        label="Category"
        any="Category"
        choices={categories.map((name) => [name, name] as const)}
        value={category}
        onChange={(value) => set({ category: value })}
      />
      <Filter
        label="Missing field"
        any="Missing field"
        choices={{ publishedAt: 'No date', category: 'No category', wordCount: 'No word count' }}
        value={missing}
        onChange={(value) => set({ missing: value })}
      />
    </>
  );
  const empty =
    (q ?? category ?? missing) ? (
      <NoMatch />
    ) : (
      <Empty title="The site sends no list of articles">
        Add allArticles to its blog module to audit each post.
      </Empty>
    );
  return (
    <Panel title="Articles" actions={filters}>
      <PagedResult query={articles} empty={empty}>
        {(rows) => (
          <Table
            label="Articles"
            rows={rows}
            keyOf={({ slug }) => slug}
            sort={sort}
            onSort={(next) => set({ sort: next })}
            columns={[
              {
                heading: 'Title',
                kind: 'main',
                sort: 'title',
                cell: ({ title, slug }) => (
                  <>
                    {title}
                    <small>{slug}</small>
                  </>
                ),
              },
              {
                heading: 'Category',
                sort: 'category',
                isMinor: true,
                cell: (row) => row.category ?? MISSING,
              },
              {
                heading: 'Published',
                sort: '-publishedAt',
                cell: ({ publishedAt }) => (publishedAt ? dayName(publishedAt) : MISSING),
              },
              {
                heading: 'Created',
                sort: '-createdAt',
                isMinor: true,
                cell: ({ createdAt }) => dayName(createdAt),
              },
              {
                heading: 'Words',
                kind: 'number',
                sort: '-wordCount',
                cell: ({ wordCount }) => (wordCount === null ? MISSING : number(wordCount)),
              },
            ]}
          />
        )}
      </PagedResult>
    </Panel>
  );
}
