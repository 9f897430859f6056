import { Injectable } from '@nestjs/common';
import { WITHOUT_SEARCH_COLUMNS } from '../../people/person.js';
import { addMs, Clock, DAY, MINUTE } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import type { Job } from '../../platform/due-work/due-work.js';
import { DueWorkService } from '../../platform/due-work/due-work.service.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { translatorFor } from '../../platform/i18n/translator.js';
import { MailService } from '../../platform/mail/mail.service.js';
import { PublicChangelogService } from '../changelog/public-changelog.service.js';
import { type PortalState, PortalStateService } from '../core/portal-state.service.js';
import { VisibleItemsService } from '../core/visible-items.service.js';
import { matchesFilters, type PublicFilters } from '../roadmap/public-filters.js';
import { PublicHistoryService } from '../roadmap/public-history.service.js';
import { type DigestContent, digestMail } from './digest-mail.js';
import { mayBeTold } from '../../publishing/admission.store.js';

export const DIGEST_INTERVAL = 7 * DAY;

/** Each subscriber's week starts when they confirm, which spreads the mail out. A week without news sends nothing. */
@Injectable()
export class DigestService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly mailer: MailService,
    private readonly publicUrl: PublicUrlService,
    private readonly portals: PortalStateService,
    private readonly visibleItems: VisibleItemsService,
    private readonly history: PublicHistoryService,
    private readonly changelog: PublicChangelogService,
    dueWork: DueWorkService,
  ) {
    dueWork.register({
      kind: 'digest',
      table: { name: 'subscriptions', dueColumn: 'next_digest_at' },
      concurrency: 2,
      teamConcurrency: 1,
      leaseMs: MINUTE,
      run: (job) => this.send(job),
    });
  }

  private async send({ teamId, id, leaseId }: Job): Promise<void> {
    const now = this.clock.now();
    const leased = { teamId, id, leaseId };
    const subscription = await this.db.subscription.findFirst({
      where: leased,
      include: { person: { omit: WITHOUT_SEARCH_COLUMNS } },
    });
    if (!subscription) return;
    const since = subscription.digestedUntil ?? subscription.createdAt;
    const portal = await this.portals.ofSite(subscription);
    const { person } = subscription;
    const news =
      portal &&
      mayBeTold(portal, person) &&
      (await this.gather(portal, subscription.filters as PublicFilters, since, now));

    await this.db.transaction(async (tx) => {
      // If the lease has been lost meanwhile, the job that took it over sends this week's digest.
      const { count } = await tx.subscription.updateMany({
        where: leased,
        data: { digestedUntil: now, nextDigestAt: addMs(now, DIGEST_INTERVAL) },
      });
      if (count === 0 || !news || news.entries.length + news.changes.length === 0) return;
      const unsubscribeUrl = this.publicUrl.of(`/unsubscribe?token=${subscription.unsubscribeToken}`);
      const mail = {
        to: subscription.email,
        unsubscribeUrl,
        ...digestMail(translatorFor(person?.language ?? subscription.language), portal, news, unsubscribeUrl),
      };
      await this.mailer.send(tx, mail, {
        owner: subscription,
        ties: person ? [person.id] : [],
        priority: 'bulk',
      });
    });
  }

  private async gather(
    portal: PortalState,
    filters: PublicFilters,
    since: Date,
    until: Date,
  ): Promise<DigestContent> {
    const visible = await this.visibleItems.of(portal);
    // Filters are about items, so an entry without one goes to everybody.
    const entries = (await this.changelog.published(portal)).filter(({ itemId, visibleFrom }) => {
      const item = visible.get(itemId ?? '');
      return visibleFrom > since && visibleFrom <= until && (!item || matchesFilters(item, filters));
    });
    const changes = await this.history.recent(portal, filters, since);
    return {
      entries: entries.map(({ entry }) => entry),
      changes: changes.filter(({ createdAt }) => createdAt <= until),
    };
  }
}
