import { Injectable } from '@nestjs/common';
import { Clock, DAY, later, MINUTE } from '../../platform/clock.js';
import { Database, type Row } from '../../platform/database/database.js';
import { PublicUrl } from '../../platform/http/public-url.js';
import { type Enqueue, JobQueue } from '../../platform/jobs/job-queue.js';
import { Ticker } from '../../platform/jobs/ticker.js';
import { Mailer } from '../../platform/mail/mailer.js';
import { PublicChangelogService } from '../changelog/public-changelog.service.js';
import { Catalogues } from '../core/catalogues.js';
import { type PortalView, PortalViews } from '../core/portal-views.js';
import { passes, type PublicFilters } from '../roadmap/public-filters.js';
import { PublicHistoryService } from '../roadmap/public-history.service.js';
import { digestMail, type News } from './digest-mail.js';

export const DIGEST_INTERVAL = 7 * DAY;
/** A digest whose job was lost is enqueued again after this. */
const CLAIM_LASTS = MINUTE;

type Key = Pick<Row.Subscription, 'teamId' | 'id'>;

/** Each subscriber's week starts when they confirm, which spreads the mail out. A week without news sends nothing. */
@Injectable()
export class Digests {
  private readonly enqueue: Enqueue<Key>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly mailer: Mailer,
    private readonly publicUrl: PublicUrl,
    private readonly views: PortalViews,
    private readonly catalogues: Catalogues,
    private readonly history: PublicHistoryService,
    private readonly changelog: PublicChangelogService,
    jobs: JobQueue,
    ticker: Ticker,
  ) {
    ticker.register('digests', () => this.enqueueDue());
    this.enqueue = jobs.define({
      name: 'digest',
      concurrency: 1,
      keyOf: ({ id }) => id,
      run: (key) => this.send(key),
    });
  }

  private async enqueueDue(): Promise<void> {
    const now = this.clock.now();
    const where = { nextDigestAt: { lte: now } };
    const due = await this.db.subscription.findMany({ where, select: { teamId: true, id: true }, take: 100 });
    if (due.length === 0) return;
    await this.db.transaction(async (tx) => {
      await tx.subscription.updateMany({
        where: { ...where, OR: due },
        data: { nextDigestAt: later(now, CLAIM_LASTS) },
      });
      await this.enqueue(tx, ...due);
    });
  }

  private async send(key: Key): Promise<void> {
    const now = this.clock.now();
    const subscription = await this.db.subscription.findFirst({ where: key });
    const since = subscription?.digestedUntil;
    if (!since || later(since, DIGEST_INTERVAL) > now) return;
    const portal = await this.views.ofSite(subscription);
    const news = portal && (await this.gather(portal, subscription.filters as PublicFilters, since, now));

    await this.db.transaction(async (tx) => {
      // Of two workers with the same week, only one moves it on.
      const { count } = await tx.subscription.updateMany({
        where: { ...key, digestedUntil: since },
        data: { digestedUntil: now, nextDigestAt: later(now, DIGEST_INTERVAL) },
      });
      if (count === 0 || !news || news.entries.length + news.changes.length === 0) return;
      const unsubscribeUrl = this.publicUrl.of(`/unsubscribe?token=${subscription.unsubscribeToken}`);
      await this.mailer.send(tx, {
        to: subscription.email,
        unsubscribeUrl,
        ...digestMail(portal, news, unsubscribeUrl),
      });
    });
  }

  private async gather(portal: PortalView, filters: PublicFilters, since: Date, until: Date): Promise<News> {
    const catalogue = await this.catalogues.of(portal);
    // Filters are about items, so an entry without one goes to everybody.
    const entries = (await this.changelog.published(portal)).filter(({ itemId, visibleFrom }) => {
      const item = catalogue.get(itemId ?? '');
      return visibleFrom > since && visibleFrom <= until && (!item || passes(item, filters));
    });
    const changes = await this.history.recent(portal, filters, since);
    return {
      entries: entries.map(({ entry }) => entry),
      changes: changes.filter(({ createdAt }) => createdAt <= until),
    };
  }
}
