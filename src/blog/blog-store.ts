import { Injectable } from '@nestjs/common';
import { v7 as newId } from 'uuid';
import type { Article, Blog, HistoryPoint } from '../format/blog/blog.js';
import { toIsoDay } from '../format/values/calendar.js';
import type { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import { queryPrepared } from '../platform/database/direct.js';
import { toSearchText, toSortTitle } from '../platform/database/folded-text.js';
import { asJson, ofSite, siteKey, type Sql, sql } from '../platform/database/sql.js';
import { SiteNews } from '../platform/events/site-events.js';
import { Events } from '../platform/events/events.js';
import { sha256 } from '../platform/hash.js';

/** Writes what a sync has read of a blog. The caller holds the site's lock. */
@Injectable()
export class BlogStore {
  constructor(private readonly events: Events) {}

  async exists(tx: Tx, site: SiteRef): Promise<boolean> {
    return (await queryPrepared(tx, sql`SELECT FROM blogs WHERE ${ofSite(site)}`)).length > 0;
  }

  /** Says whether anything changed. */
  async save(tx: Tx, site: SiteRef, blog: Blog, now: Date): Promise<boolean> {
    const where = { teamId_siteId: siteKey(site) };
    const contentHash = sha256(JSON.stringify(blog));
    const stored = await tx.blog.findUnique({ where, select: { contentHash: true, totalArticles: true } });
    if (stored?.contentHash === contentHash) return false;

    const figures = {
      totalArticles: blog.totalArticles,
      totalDrafts: blog.totalDrafts,
      lastPublishedAt: blog.lastPublishedAt,
      categories: asJson(blog.categories),
      recentArticles: asJson(blog.recentArticles),
      contentHash,
      updatedAt: now,
    };
    await tx.blog.upsert({
      where,
      create: { ...siteKey(site), ...figures },
      update: figures,
      select: { siteId: true },
    });
    if (blog.articles) await this.replaceArticles(tx, site, blog.articles, blog.unreadableSlugs);
    await this.backFill(tx, site, blog.history, now);
    const { totalArticles, totalDrafts, lastPublishedAt } = blog;
    const data = {
      blog: { totalArticles, totalDrafts, lastPublishedAt },
      previousTotalArticles: stored?.totalArticles ?? null,
    };
    await this.events.publish(tx, new SiteNews(site, () => [{ type: 'blog.updated', data }]));
    return true;
  }

  /**
   * A statement that notes the stored figures as the day's, for the sites that `sightings` selects, with `seen_at`. It
   * writes only the first time in a day, or when they differ.
   */
  observing(sightings: Sql): Sql {
    return sql`
      INSERT INTO blog_history AS point (team_id, site_id, date, total_articles, total_drafts, origin)
      SELECT team_id, site_id, (seen_at AT TIME ZONE 'UTC')::date, total_articles, total_drafts, 'observed'
      FROM blogs JOIN (${sightings}) seen USING (team_id, site_id)
      ON CONFLICT (team_id, site_id, date) DO UPDATE
      SET total_articles = excluded.total_articles, total_drafts = excluded.total_drafts, origin = excluded.origin
      WHERE point IS DISTINCT FROM excluded`;
  }

  private async replaceArticles(
    tx: Tx,
    site: SiteRef,
    articles: Article[],
    alsoKept: string[],
  ): Promise<void> {
    const kept = [...articles.map(({ slug }) => slug), ...alsoKept];
    await tx.$executeRaw`
      DELETE FROM blog_articles WHERE ${ofSite(site)} AND slug <> ALL(${kept}::text[])`;

    const rows = articles.map((article) => ({
      ...article,
      id: newId(),
      sortTitle: toSortTitle(article.title),
      searchText: toSearchText(`${article.title}\n${article.slug}`),
    }));
    await tx.$executeRaw`
      INSERT INTO blog_articles AS stored
        (team_id, site_id, id, slug, title, published_at, created_at, category, word_count, sort_title, search_text)
      SELECT ${site.teamId}::uuid, ${site.siteId}::uuid, sent.* FROM json_to_recordset(${JSON.stringify(rows)}::json) AS sent(
        id uuid, slug text, title text, "publishedAt" timestamptz, "createdAt" timestamptz, category text,
        "wordCount" integer, "sortTitle" text, "searchText" text
      )
      ON CONFLICT (team_id, site_id, slug) DO UPDATE
      SET (title, published_at, created_at, category, word_count, sort_title, search_text) = (
        excluded.title, excluded.published_at, excluded.created_at, excluded.category, excluded.word_count,
        excluded.sort_title, excluded.search_text
      )
      WHERE (stored.title, stored.published_at, stored.created_at, stored.category, stored.word_count) IS DISTINCT FROM
        (excluded.title, excluded.published_at, excluded.created_at, excluded.category, excluded.word_count)`;
  }

  /** The site may correct what it reported earlier, but never what Copper saw for itself. */
  private async backFill(tx: Tx, site: SiteRef, history: HistoryPoint[], now: Date): Promise<void> {
    const past = history.filter(({ date }) => date < toIsoDay(now));
    if (past.length === 0) return;
    await tx.$executeRaw`
      INSERT INTO blog_history AS point (team_id, site_id, date, total_articles, origin)
      SELECT ${site.teamId}::uuid, ${site.siteId}::uuid, sent.*, 'reported'
      FROM json_to_recordset(${JSON.stringify(past)}::json) AS sent(date date, "totalArticles" integer)
      ON CONFLICT (team_id, site_id, date) DO UPDATE SET total_articles = excluded.total_articles
      WHERE point.origin = 'reported' AND point.total_articles <> excluded.total_articles`;
  }
}
