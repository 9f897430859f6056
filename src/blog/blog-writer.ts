import { Injectable } from '@nestjs/common';
import type { Blog } from '../format/blog/blog.js';
import { toIsoDay } from '../format/values/calendar.js';
import type { SiteRef } from '../platform/access/scope.js';
import { inBatches } from '../platform/batches.js';
import type { Tx } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';
import { EventBus } from '../platform/events/event-bus.js';
import { SiteEventsRaised } from '../platform/events/site-events.js';
import { replaceArticles } from './articles.store.js';
import { upsertBlog, upsertReportedHistory } from './blog.store.js';

export interface BlogContent {
  content: Blog;
  /** Of the content's JSON. */
  hash: string;
}

/** Writes what a sync has read of a blog. The caller holds the site's lock. */
@Injectable()
export class BlogWriter {
  constructor(private readonly events: EventBus) {}

  /** Returns whether anything changed. */
  async save(
    tx: Tx,
    site: SiteRef,
    { content: blog, hash: contentHash }: BlogContent,
    now: Date,
  ): Promise<boolean> {
    const where = { teamId_siteId: siteKey(site) };
    const stored = await tx.blog.findUnique({ where, select: { contentHash: true, totalArticles: true } });
    if (stored?.contentHash === contentHash) return false;

    await upsertBlog(tx, site, blog, contentHash, now);
    if (blog.articles) await replaceArticles(tx, site, blog.articles, blog.unreadableSlugs);
    const today = toIsoDay(now);
    const earlierDays = blog.history.filter(({ date }) => date < today);
    for (const batch of inBatches(earlierDays, { count: 2_000 }))
      await upsertReportedHistory(tx, site, batch);
    const { totalArticles, totalDrafts, lastPublishedAt } = blog;
    const data = {
      blog: { totalArticles, totalDrafts, lastPublishedAt },
      previousTotalArticles: stored?.totalArticles ?? null,
    };
    await this.events.publish(tx, new SiteEventsRaised(site, () => [{ type: 'blog.updated', data }]));
    return true;
  }
}
