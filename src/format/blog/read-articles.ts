import { describeValue, type Location } from '../findings/findings.js';
import { Fields, isObject } from '../text/json.js';
import { readIdentity, type Unreadable } from '../values/identity.js';
import type { Article } from './blog.js';
import { OptionalFields } from './optional-fields.js';

export interface ArticleList {
  articles: Article[];
  unreadableSlugs: string[];
  skipped: number;
  /** False if the list as a whole is invalid, so that it does not tell which articles exist. */
  isReadable: boolean;
}

export function readArticles(entries: Array<[unknown, Location]> | null): ArticleList {
  const bySlug = new Map<string, Article>();
  const unreadableSlugs: string[] = [];
  for (const [entry, place] of entries ?? []) {
    const article = readArticle(entry, place);
    if ('reason' in article) {
      if (article.slug !== null) unreadableSlugs.push(article.slug);
      place.report('article_unreadable', { reason: article.reason });
    } else if (bySlug.has(article.slug)) {
      place.about(article.slug).field('slug').report('duplicate_slug', { value: article.slug });
    } else {
      bySlug.set(article.slug, article);
    }
  }
  return {
    articles: [...bySlug.values()],
    unreadableSlugs,
    skipped: (entries?.length ?? 0) - bySlug.size,
    isReadable: entries !== null && (entries.length === 0 || bySlug.size > 0),
  };
}

function readArticle(entry: unknown, place: Location): Article | Unreadable {
  if (!isObject(entry)) return { reason: `it is ${describeValue(entry)}, not an object`, slug: null };
  const fields = new Fields(entry);
  const identity = readIdentity({ slug: fields.get('slug'), title: fields.get('title') }, place);
  if ('reason' in identity) return identity;

  const optional = new OptionalFields(fields, place.about(identity.slug));
  return {
    ...identity,
    publishedAt: optional.instant('publishedAt'),
    createdAt: optional.instant('createdAt'),
    category: optional.text('category'),
    wordCount: optional.count('wordCount'),
  };
}
