import { describeValue, type Location } from '../findings/findings.js';
import { LIMITS } from '../limits.js';
import { invalidModule, type ModuleReading, reportsAnError } from '../module-reading.js';
import { isLongerThan } from '../text/characters.js';
import { Fields, isObject } from '../text/json.js';
import { readDay } from '../values/dates.js';
import { readCount, readText } from '../values/scalars.js';
import type { Article, Blog, Category, HistoryPoint } from './blog.js';
import { OptionalFields } from './optional-fields.js';
import { readArticles } from './read-articles.js';

const RECENT_ARTICLES = 20;

export function readBlog(module: unknown, place: Location): ModuleReading<Blog> {
  // The format lets a module without data be an empty object or list.
  if (module === undefined || (typeof module === 'object' && Object.keys(module ?? {}).length === 0)) {
    return { state: 'absent' };
  }
  if (!isObject(module)) return invalidModule(place, `it is ${describeValue(module)}, not an object`);

  const fields = new Fields(module);
  const sentTotal = fields.get('totalArticles');
  const totalArticles = readCount(sentTotal);
  if (totalArticles === null) {
    const found = sentTotal === undefined ? 'missing' : `${describeValue(sentTotal)}, not a count`;
    return invalidModule(place.field('totalArticles'), `totalArticles is ${found}`);
  }
  if (totalArticles === 0 && reportsAnError(fields)) return invalidModule(place, 'it reports an error');

  const optional = new OptionalFields(fields, place);
  const all = readArticles(optional.list('allArticles'));
  const recent = readArticles(optional.list('recentArticles'));
  const listed = new Set(all.articles.map(({ slug }) => slug));
  const articles = [...all.articles, ...recent.articles.filter(({ slug }) => !listed.has(slug))];
  const isComplete = all.isReadable && (recent.isReadable || listed.size > 0);

  const content: Blog = {
    totalArticles,
    totalDrafts: optional.count('totalDrafts'),
    lastPublishedAt: optional.instant('lastPublishedAt'),
    categories: readCategories(optional.list('categories') ?? []),
    recentArticles: newest(recent.articles.length > 0 ? recent.articles : articles),
    articles: isComplete ? articles : null,
    unreadableSlugs: [...all.unreadableSlugs, ...recent.unreadableSlugs],
    history: readHistory(optional.list('articleHistory') ?? []),
  };
  return {
    state: 'read',
    content,
    imported: content.articles?.length ?? 0,
    skipped: all.skipped + recent.skipped,
  };
}

function newest(articles: Article[]): Article[] {
  const time = ({ publishedAt }: Article) =>
    publishedAt ? Date.parse(publishedAt) : Number.MIN_SAFE_INTEGER;
  return articles.toSorted((a, b) => time(b) - time(a)).slice(0, RECENT_ARTICLES);
}

function readCategories(entries: Array<[unknown, Location]>): Category[] {
  const counts = readCounts(entries, 'category_invalid', (fields) => {
    const name = readText(fields.get('name'));
    return [name && !isLongerThan(name, LIMITS.titleCharacters) ? name : null, fields.get('count')];
  });
  return counts.map(([name, count]) => ({ name, count }));
}

function readHistory(entries: Array<[unknown, Location]>): HistoryPoint[] {
  const counts = readCounts(entries, 'history_point_invalid', (fields) => {
    const date = fields.get('date');
    // The format allows monthly points, and dates them on the first of the month.
    const isMonth = typeof date === 'string' && /^\d{4}-\d\d$/.test(date);
    return [readDay(isMonth ? `${date}-01` : date).day, fields.get('totalArticles')];
  });
  return counts.map(([date, totalArticles]) => ({ date, totalArticles }));
}

/** Reads a list of objects that each pair a key with a count. The first of two with one key wins. */
function readCounts(
  entries: Array<[unknown, Location]>,
  code: 'category_invalid' | 'history_point_invalid',
  readPair: (fields: Fields) => [key: string | null, count: unknown],
): Array<[string, number]> {
  const counts = new Map<string, number>();
  for (const [entry, place] of entries) {
    const [key, sentCount] = readPair(new Fields(isObject(entry) ? entry : {}));
    const count = readCount(sentCount);
    if (key === null || count === null || counts.has(key)) place.report(code, { value: entry });
    else counts.set(key, count);
  }
  return [...counts];
}
