import type { Blog, HistoryPoint } from '../format/blog/blog.js';
import type { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import { queryPrepared } from '../platform/database/direct-query.js';
import { whereSite, type Sql, sql } from '../platform/database/sql.js';
import { toJsonBytes } from '../platform/http/large-json.js';
import type { SiteFilter } from '../sites/site-filter.js';
import { inSites } from '../sites/sites.store.js';
import { CategoryDto, SiteBlogDto } from './blog.dto.js';

export const blogExists = (site: SiteRef): Sql => sql`EXISTS (SELECT FROM blogs WHERE ${whereSite(site)})`;

/**
 * A statement that records sites' stored figures as that day's. `sites` selects the team, the site and the time.
 * It writes only the first time in a day, or when the figures differ.
 */
export const recordingBlogFigures = (sites: Sql): Sql => sql`
  INSERT INTO blog_history AS point (team_id, site_id, date, total_articles, total_drafts, origin)
  SELECT team_id, site_id, (seen_at AT TIME ZONE 'UTC')::date, total_articles, total_drafts, 'observed'
  FROM blogs JOIN (${sites}) AS seen(team_id, site_id, seen_at) USING (team_id, site_id)
  ON CONFLICT (team_id, site_id, date) DO UPDATE
  SET total_articles = excluded.total_articles, total_drafts = excluded.total_drafts, origin = excluded.origin
  WHERE point IS DISTINCT FROM excluded`;

export async function upsertBlog(
  tx: Tx,
  { teamId, siteId }: SiteRef,
  blog: Blog,
  contentHash: string,
  now: Date,
): Promise<void> {
  const categories = (await toJsonBytes(blog.categories)).toString();
  await queryPrepared(
    tx,
    sql`
      INSERT INTO blogs (
        team_id, site_id, total_articles, total_drafts, last_published_at, categories, recent_articles, content_hash, updated_at
      ) VALUES (
        ${teamId}::uuid, ${siteId}::uuid, ${blog.totalArticles}, ${blog.totalDrafts}, ${blog.lastPublishedAt}::timestamptz,
        ${categories}::jsonb, ${JSON.stringify(blog.recentArticles)}::jsonb, ${contentHash}, ${now}
      )
      ON CONFLICT (team_id, site_id) DO UPDATE SET
        total_articles = excluded.total_articles, total_drafts = excluded.total_drafts,
        last_published_at = excluded.last_published_at, categories = excluded.categories,
        recent_articles = excluded.recent_articles, content_hash = excluded.content_hash, updated_at = excluded.updated_at`,
  );
}

/** The site may correct what it reported earlier, but never what Copper observed itself. */
export async function upsertReportedHistory(tx: Tx, site: SiteRef, points: HistoryPoint[]): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO blog_history AS point (team_id, site_id, date, total_articles, origin)
    SELECT ${site.teamId}::uuid, ${site.siteId}::uuid, date, "totalArticles", 'reported'
    FROM json_to_recordset(${JSON.stringify(points)}::json) AS sent(date date, "totalArticles" integer)
    ON CONFLICT (team_id, site_id, date) DO UPDATE SET total_articles = excluded.total_articles
    WHERE point.origin = 'reported' AND point.total_articles <> excluded.total_articles`;
}

/** Largest first. Growth is counted from the figure on `sinceDay`, or the last one before it. */
export function listSiteBlogs(db: Tx, sites: SiteFilter, sinceDay: string): Promise<SiteBlogDto[]> {
  return db.$queryRaw<SiteBlogDto[]>`
    SELECT blog.site_id AS "siteId", site.slug, site.name, blog.total_articles AS "totalArticles",
      blog.total_drafts AS "totalDrafts", blog.last_published_at AS "lastPublishedAt",
      blog.total_articles - (
        SELECT total_articles FROM blog_history point
        WHERE (point.team_id, point.site_id) = (blog.team_id, blog.site_id) AND point.date <= ${sinceDay}::date
        ORDER BY point.date DESC LIMIT 1
      ) AS "growthIn30Days"
    FROM (
      SELECT team_id, site_id, total_articles, total_drafts, last_published_at FROM blogs WHERE ${inSites(sites)}
    ) blog
    JOIN sites site ON (site.team_id, site.id) = (blog.team_id, blog.site_id)
    ORDER BY blog.total_articles DESC, site.slug`;
}

export function listLargestCategories(db: Tx, sites: SiteFilter): Promise<CategoryDto[]> {
  return db.$queryRaw<CategoryDto[]>`
    SELECT name, sum(count)::float8 AS count
    FROM blogs, jsonb_to_recordset(categories) AS category(name text, count integer)
    WHERE ${inSites(sites)} GROUP BY name ORDER BY 2 DESC, name LIMIT 100`;
}
