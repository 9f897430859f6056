import { Injectable } from '@nestjs/common';
import { toIsoDay } from '../format/values/calendar.js';
import type { SiteScope, TeamScope } from '../platform/access/scope.js';
import { Clock, DAY, addMs } from '../platform/clock.js';
import { Database } from '../platform/database/database.js';
import { SORT_VALUE } from '../platform/database/keyset.js';
import { siteKey } from '../platform/database/sql.js';
import { mapPage, type Page, pageBy } from '../platform/http/pagination.js';
import { Problem } from '../platform/http/problem.js';
import { filterSites } from '../sites/site-filter.js';
import type {
  ArticleDto,
  BlogDto,
  BlogSummaryDto,
  CategoryDto,
  HistoryPointDto,
  HistoryQuery,
} from './blog.dto.js';
import { listLargestCategories, listSiteBlogs } from './blog.store.js';

@Injectable()
export class BlogService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  async get(scope: SiteScope): Promise<BlogDto> {
    const blog = await this.db.blog.findUnique({ where: { teamId_siteId: siteKey(scope) } });
    if (!blog) throw new Problem(404, 'not_found', 'This site has not sent a readable blog module yet.');
    const { siteId, totalArticles, totalDrafts, lastPublishedAt, updatedAt } = blog;
    const categories = blog.categories as unknown as CategoryDto[];
    const recentArticles = blog.recentArticles as unknown as ArticleDto[];
    return { siteId, totalArticles, totalDrafts, lastPublishedAt, categories, recentArticles, updatedAt };
  }

  async history(scope: SiteScope, query: HistoryQuery): Promise<Page<HistoryPointDto>> {
    const period = { date: { gte: query.from && new Date(query.from), lte: query.to && new Date(query.to) } };
    const points = await pageBy(
      ['date', query.sort === 'date' ? 'asc' : 'desc', SORT_VALUE.instant],
      query,
      (page) =>
        this.db.blogHistoryPoint.findMany({
          ...page,
          where: { ...siteKey(scope), AND: [page.where, period] },
        }),
    );
    return mapPage(points, ({ date, totalArticles, totalDrafts, origin }) => ({
      date: toIsoDay(date),
      totalArticles,
      totalDrafts,
      origin,
    }));
  }

  async summary(scope: TeamScope): Promise<BlogSummaryDto> {
    const inScope = await filterSites(this.db, scope);
    const monthAgo = toIsoDay(addMs(this.clock.now(), -30 * DAY));
    const sites = await listSiteBlogs(this.db, inScope, monthAgo);
    const categories = await listLargestCategories(this.db, inScope);

    const published = sites.flatMap(({ lastPublishedAt }) => lastPublishedAt ?? []);
    return {
      totalArticles: sites.reduce((sum, site) => sum + site.totalArticles, 0),
      totalDrafts: sites.reduce((sum, site) => sum + (site.totalDrafts ?? 0), 0),
      lastPublishedAt: published.reduce<Date | null>(
        (last, each) => (last && last > each ? last : each),
        null,
      ),
      categories,
      sites,
    };
  }
}
