import { LIMITS } from '../format/limits.js';
import { bothDirections } from '../platform/database/keyset.js';
import { Input } from '../platform/http/input.js';
import { PageQuery } from '../platform/http/pagination.js';

const ARTICLE_SORTS = ['publishedAt', 'createdAt', 'title', 'category', 'wordCount'] as const;
export type ArticleSort = (typeof ARTICLE_SORTS)[number];

const OPTIONAL_FIELDS = ['publishedAt', 'category', 'wordCount'] as const;

export class ArticlesQuery extends PageQuery {
  @Input.oneOf(bothDirections(ARTICLE_SORTS), {
    query: 'one',
    description: '`-publishedAt` by default. Empty values come last.',
  })
  sort: ArticleSort | `-${ArticleSort}` = '-publishedAt';

  @Input.text({ min: 0, max: 200, query: 'one', description: 'Part of the title or the slug.' }) q?: string;
  @Input.text({ max: LIMITS.titleCharacters, query: 'repeated' }) category?: string[];
  @Input.instant({ query: 'one' }) publishedSince?: Date;
  @Input.instant({ query: 'one' }) publishedBefore?: Date;
  @Input.integer(0, LIMITS.count, { query: 'one' }) minWords?: number;
  @Input.integer(0, LIMITS.count, { query: 'one' }) maxWords?: number;

  @Input.oneOf(OPTIONAL_FIELDS, { query: 'one', description: 'Only articles that lack this field.' })
  missing?: (typeof OPTIONAL_FIELDS)[number];
}
