import { Injectable } from '@nestjs/common';
import type { Blog } from '../format/blog/blog.js';
import { toIsoDay } from '../format/values/calendar.js';
import type { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import { asJson, siteKey } from '../platform/database/sql.js';
import { EventBus } from '../platform/events/event-bus.js';
import { SiteEventsRaised } from '../platform/events/site-events.js';
import { sha256 } from '../platform/hash.js';
import { replaceArticles } from './articles.store.js';
import { upsertReportedHistory } from './blog.store.js';

/** Writes what a sync has read of a blog. The caller holds the site's lock. */
@Injectable()
export class BlogWriter {
  constructor(private readonly events: EventBus) {}

  /** Returns whether anything changed. */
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
    if (blog.articles) await replaceArticles(tx, site, blog.articles, blog.unreadableSlugs);
    const earlierDays = blog.history.filter(({ date }) => date < toIsoDay(now));
    if (earlierDays.length > 0) await upsertReportedHistory(tx, site, earlierDays);
    const { totalArticles, totalDrafts, lastPublishedAt } = blog;
    const data = {
      blog: { totalArticles, totalDrafts, lastPublishedAt },
      previousTotalArticles: stored?.totalArticles ?? null,
    };
    await this.events.publish(tx, new SiteEventsRaised(site, () => [{ type: 'blog.updated', data }]));
    return true;
  }
}
