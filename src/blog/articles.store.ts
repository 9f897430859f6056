import type { Article } from '../format/blog/blog.js';
import type { SiteRef } from '../platform/access/scope.js';
import { inBatches } from '../platform/batches.js';
import type { Row, Tx } from '../platform/database/database.js';
import { queryDirect } from '../platform/database/direct-query.js';
import { hasEveryWord, toSearchText, toSortTitle } from '../platform/database/folded-text.js';
import { jsonRecord } from '../platform/database/json-record.js';
import { pageByKey, SORT_VALUE, type SortKey } from '../platform/database/keyset.js';
import { allOf, whereSite, sql } from '../platform/database/sql.js';
import { toJsonBytes } from '../platform/http/large-json.js';
import { type Page, POSITION } from '../platform/http/pagination.js';
import { newId } from '../platform/ids.js';
import { type ArticleSort, ArticlesQuery } from './articles.dto.js';

type ArticleRow = Omit<Row.BlogArticle, 'teamId' | 'siteId' | 'searchText'>;

const INSTANT = { type: 'timestamptz', value: SORT_VALUE.instant, isNullable: true } as const;

const SORTS = {
  publishedAt: {
    ...INSTANT,
    column: 'published_at',
    valueOf: (row) => row.publishedAt?.toISOString() ?? null,
  },
  createdAt: { ...INSTANT, column: 'created_at', valueOf: (row) => row.createdAt?.toISOString() ?? null },
  title: { column: 'sort_title', type: 'text', value: SORT_VALUE.text, valueOf: (row) => row.sortTitle },
  category: {
    column: 'category',
    type: 'text',
    value: SORT_VALUE.text,
    valueOf: (row) => row.category,
    isNullable: true,
  },
  wordCount: {
    column: 'word_count',
    type: 'integer',
    value: POSITION.number,
    valueOf: (row) => row.wordCount,
    isNullable: true,
  },
} satisfies Record<ArticleSort, SortKey<ArticleRow>>;

const OPTIONAL_COLUMNS = {
  publishedAt: sql`published_at`,
  category: sql`category`,
  wordCount: sql`word_count`,
};

export function listArticles(db: Tx, site: SiteRef, query: ArticlesQuery): Promise<Page<ArticleRow>> {
  const { q, category, publishedSince, publishedBefore, minWords, maxWords, missing } = query;
  const matching = allOf(
    whereSite(site),
    q && hasEveryWord(sql`search_text`, q),
    category && sql`category = ANY(${category}::text[])`,
    publishedSince && sql`published_at >= ${publishedSince}`,
    publishedBefore && sql`published_at < ${publishedBefore}`,
    minWords !== undefined && sql`word_count >= ${minWords}`,
    maxWords !== undefined && sql`word_count <= ${maxWords}`,
    missing && sql`${OPTIONAL_COLUMNS[missing]} IS NULL`,
  );
  return pageByKey(
    SORTS,
    query,
    (range, orderAndLimit) => db.$queryRaw<ArticleRow[]>`
      SELECT id, slug, title, category, published_at AS "publishedAt", created_at AS "createdAt",
        word_count AS "wordCount", sort_title AS "sortTitle"
      FROM blog_articles WHERE ${allOf(matching, range)} ${orderAndLimit}`,
  );
}

type NewArticle = Article & Pick<Row.BlogArticle, 'id' | 'sortTitle' | 'searchText'>;

const NEW_ARTICLE = jsonRecord<NewArticle>({
  id: 'uuid',
  slug: 'text',
  title: 'text',
  publishedAt: 'timestamptz',
  createdAt: 'timestamptz',
  category: 'text',
  wordCount: 'integer',
  sortTitle: 'text',
  searchText: 'text',
});

/** Makes these the site's articles, but leaves those with the slugs `alsoKept` as they are. */
export async function replaceArticles(
  tx: Tx,
  site: SiteRef,
  articles: Article[],
  alsoKept: string[],
): Promise<void> {
  const kept = (await toJsonBytes([...articles.map(({ slug }) => slug), ...alsoKept])).toString();
  await queryDirect(
    tx,
    sql`DELETE FROM blog_articles WHERE ${whereSite(site)} AND slug NOT IN (SELECT json_array_elements_text(${kept}::json))`,
  );
  for (const batch of inBatches(articles, { count: 250 })) await upsertArticles(tx, site, batch);
}

async function upsertArticles(tx: Tx, site: SiteRef, articles: Article[]): Promise<void> {
  const rows = articles.map((article): NewArticle => ({
    ...article,
    id: newId(),
    sortTitle: toSortTitle(article.title),
    searchText: toSearchText(`${article.title}\n${article.slug}`),
  }));
  await tx.$executeRaw`
    INSERT INTO blog_articles AS stored (team_id, site_id, ${NEW_ARTICLE.columns})
    SELECT ${site.teamId}::uuid, ${site.siteId}::uuid, ${NEW_ARTICLE.fields}
    FROM json_to_recordset(${JSON.stringify(rows)}::json) AS sent(${NEW_ARTICLE.definition})
    ON CONFLICT (team_id, site_id, slug) DO UPDATE
    SET (title, published_at, created_at, category, word_count, sort_title, search_text) = (
      excluded.title, excluded.published_at, excluded.created_at, excluded.category, excluded.word_count,
      excluded.sort_title, excluded.search_text
    )
    WHERE (stored.title, stored.published_at, stored.created_at, stored.category, stored.word_count) IS DISTINCT FROM
      (excluded.title, excluded.published_at, excluded.created_at, excluded.category, excluded.word_count)`;
}
