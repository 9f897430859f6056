import { Injectable } from '@nestjs/common';
import { toIsoDay } from '../format/values/calendar.js';
import type { SiteScope, TeamScope } from '../platform/access/scope.js';
import { Clock, DAY, later } from '../platform/clock.js';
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
  SiteBlogDto,
} from './blog.dto.js';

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
    const inScope = (await filterSites(this.db, scope)).sql;
    const monthAgo = toIsoDay(later(this.clock.now(), -30 * DAY));
    const sites = await this.db.$queryRaw<SiteBlogDto[]>`
      SELECT blog.site_id AS "siteId", site.slug, site.name, blog.total_articles AS "totalArticles",
        blog.total_drafts AS "totalDrafts", blog.last_published_at AS "lastPublishedAt",
        blog.total_articles - (
          SELECT total_articles FROM blog_history point
          WHERE (point.team_id, point.site_id) = (blog.team_id, blog.site_id) AND point.date <= ${monthAgo}::date
          ORDER BY point.date DESC LIMIT 1
        ) AS "growthIn30Days"
      FROM (SELECT * FROM blogs WHERE ${inScope}) blog
      JOIN sites site ON (site.team_id, site.id) = (blog.team_id, blog.site_id)
      ORDER BY blog.total_articles DESC, site.slug`;
    const categories = await this.db.$queryRaw<CategoryDto[]>`
      SELECT name, sum(count)::float8 AS count
      FROM blogs, jsonb_to_recordset(categories) AS category(name text, count integer)
      WHERE ${inScope} GROUP BY name ORDER BY 2 DESC, name LIMIT 100`;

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
