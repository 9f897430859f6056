import { Injectable } from '@nestjs/common';
import { LIMITS } from '../format/limits.js';
import type { SiteScope } from '../platform/access/scope.js';
import { Database, type Row } from '../platform/database/database.js';
import { searchTextHolds } from '../platform/database/folded-text.js';
import { pageByKey, SORT_VALUE, type SortKey, sortNames } from '../platform/database/keyset.js';
import { allOf, ofSite, type Sql, sql } from '../platform/database/sql.js';
import { Input } from '../platform/http/input.js';
import { mapPage, type Page, PageQuery, POSITION } from '../platform/http/pagination.js';
import type { ArticleDto } from './blog.dto.js';

type ArticleRow = Omit<Row.BlogArticle, 'teamId' | 'siteId' | 'searchText'>;

const instant = { type: 'timestamptz', value: SORT_VALUE.instant, isNullable: true } as const;

const SORTS = {
  publishedAt: {
    ...instant,
    column: 'published_at',
    valueOf: (row) => row.publishedAt?.toISOString() ?? null,
  },
  createdAt: { ...instant, column: 'created_at', valueOf: (row) => row.createdAt?.toISOString() ?? null },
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
} satisfies Record<string, SortKey<ArticleRow>>;

const OPTIONAL_COLUMNS = {
  publishedAt: sql`published_at`,
  category: sql`category`,
  wordCount: sql`word_count`,
};

export class ArticlesQuery extends PageQuery {
  @Input.oneOf(sortNames(SORTS), {
    query: 'one',
    description: '`-publishedAt` by default. Empty values come last.',
  })
  sort: keyof typeof SORTS | `-${keyof typeof SORTS}` = '-publishedAt';

  @Input.text({ min: 0, max: 200, query: 'one', description: 'Part of the title or the slug.' }) q?: string;
  @Input.text({ max: LIMITS.titleCharacters, query: 'repeated' }) category?: string[];
  @Input.instant({ query: 'one' }) publishedSince?: Date;
  @Input.instant({ query: 'one' }) publishedBefore?: Date;
  @Input.integer(0, LIMITS.count, { query: 'one' }) minWords?: number;
  @Input.integer(0, LIMITS.count, { query: 'one' }) maxWords?: number;

  @Input.oneOf(Object.keys(OPTIONAL_COLUMNS), {
    query: 'one',
    description: 'Only articles that lack this field.',
  })
  missing?: keyof typeof OPTIONAL_COLUMNS;
}

/** The per-post audit list. */
@Injectable()
export class ArticlesService {
  constructor(private readonly db: Database) {}

  async list(scope: SiteScope, query: ArticlesQuery): Promise<Page<ArticleDto>> {
    const rows = await pageByKey(
      SORTS,
      query,
      (range, orderAndLimit) => this.db.$queryRaw<ArticleRow[]>`
      SELECT id, slug, title, category, published_at AS "publishedAt", created_at AS "createdAt",
        word_count AS "wordCount", sort_title AS "sortTitle"
      FROM blog_articles WHERE ${allOf(ofSite(scope), matching(query), range)} ${orderAndLimit}`,
    );

    return mapPage(rows, ({ slug, title, publishedAt, createdAt, category, wordCount }) => ({
      slug,
      title,
      publishedAt: publishedAt?.toISOString() ?? null,
      createdAt: createdAt?.toISOString() ?? null,
      category,
      wordCount,
    }));
  }
}

function matching({
  q,
  category,
  publishedSince,
  publishedBefore,
  minWords,
  maxWords,
  missing,
}: ArticlesQuery): Sql {
  return allOf(
    q && searchTextHolds(q),
    category && sql`category = ANY(${category}::text[])`,
    publishedSince && sql`published_at >= ${publishedSince}`,
    publishedBefore && sql`published_at < ${publishedBefore}`,
    minWords !== undefined && sql`word_count >= ${minWords}`,
    maxWords !== undefined && sql`word_count <= ${maxWords}`,
    missing && sql`${OPTIONAL_COLUMNS[missing]} IS NULL`,
  );
}
