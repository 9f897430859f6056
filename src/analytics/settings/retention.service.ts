import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, DAY } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { listAnalyticsSites, lockAnalytics } from '../analytics.store.js';
import { RESERVATION_LIFETIME } from '../attachments/attachment.dto.js';
import { IssueGrouper } from '../errors/issue-grouper.js';
import { type DeletedEvents, EventStore, type OldestEvents } from '../events/event-store.js';
import { eventIdBoundary } from '../events/event.js';
import { deleteBareUsers } from '../users/app-users.store.js';
import { loadAnalyticsSettings } from './load-settings.js';

const EVENTS_AT_ONCE = 5_000;
const SITES_AT_ONCE = 100;

/**
 * Deletes old events, and what only they refer to. An event's age counts from its arrival: by its timestamp, imported
 * history would be deleted within the hour.
 */
@Injectable()
export class RetentionService {
  /** How far the running cleanup has come. Each of its calls does a bounded part, so that Copper can stop between them. */
  private lastSite: SiteRef | undefined;

  constructor(
    private readonly db: Database,
    private readonly store: EventStore,
    private readonly issues: IssueGrouper,
    cleanup: CleanupService,
  ) {
    cleanup.register('events', (now) => this.deleteSomeExpired(now));
  }

  /** The caller holds `lockAnalytics`. */
  async deleteOldest(tx: Tx, site: SiteRef, oldest: Omit<OldestEvents, 'limit'>): Promise<DeletedEvents> {
    const deleted = await this.store.deleteOldest(tx, site, { ...oldest, limit: EVENTS_AT_ONCE });
    if (deleted.count === 0) return deleted;
    await this.issues.deleteUnused(tx, site, deleted.issueIds);
    const withEvents = await this.store.findUserPeriods(tx, site, deleted.userIds);
    await deleteBareUsers(
      tx,
      site,
      deleted.userIds.filter((userId) => !withEvents.has(userId)),
    );
    return deleted;
  }

  private async deleteSomeExpired(now: Date): Promise<number> {
    for (;;) {
      const sites = await listAnalyticsSites(this.db, this.lastSite, SITES_AT_ONCE);
      if (sites.length === 0) break;
      for (const site of sites) {
        const before = this.lastSite;
        // If this site fails, the next cleanup starts after it.
        this.lastSite = site;
        const count = await this.db.teamTransaction(site, (tx) => this.deleteExpiredOf(tx, site, now));
        if (count === 0) continue;
        this.lastSite = before;
        return count;
      }
    }
    this.lastSite = undefined;
    return 0;
  }

  private async deleteExpiredOf(tx: Tx, site: SiteRef, now: Date): Promise<number> {
    if (!(await lockAnalytics(tx, site, now))) return 0;
    const { eventRetentionDays, metricRetentionDays } = await loadAnalyticsSettings(tx, site);
    // Ids hold no time before 1970.
    const daysAgo = (days: number) => new Date(Math.max(0, now.getTime() - days * DAY));
    const attachments = await tx.eventAttachment.deleteMany({
      where: {
        ...site,
        OR: [
          { createdAt: { lt: daysAgo(eventRetentionDays) } },
          { uploadedAt: null, createdAt: { lt: addMs(now, -RESERVATION_LIFETIME) } },
        ],
      },
    });
    const all = await this.deleteOldest(tx, site, {
      afterId: null,
      beforeId: eventIdBoundary(daysAgo(metricRetentionDays)),
    });

    // The position saves reading all the events of metrics and funnels again each time.
    const where = { teamId_siteId: site };
    const { prunedThroughId: afterId } = await tx.analyticsState.findUniqueOrThrow({ where });
    const beforeId = eventIdBoundary(daysAgo(eventRetentionDays));
    const others = await this.deleteOldest(tx, site, { afterId, beforeId, keepsMetricsAndSteps: true });
    await tx.analyticsState.update({ where, data: { prunedThroughId: others.lastId ?? beforeId } });
    return attachments.count + all.count + others.count;
  }
}
