import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { addMs, Clock, MINUTE, SECOND } from '../../platform/clock.js';
import { Database, type Row } from '../../platform/database/database.js';
import type { Job } from '../../platform/due-work/due-work.js';
import { DueWorkService } from '../../platform/due-work/due-work.service.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { lockAnalytics } from '../analytics.store.js';
import { toIssueDto } from './issue.dto.js';

const MAX_AT_ONCE = 50;

/** A site has errors that are new, or that have come back. */
export class IssuesReported {
  constructor(
    readonly site: SiteRef,
    readonly issues: Row.Issue[],
  ) {}
}

/** Tells the team and its webhooks about new and regressed issues. Those that are due together share an alert. */
@Injectable()
export class IssueReporter {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly limits: RateLimitService,
    dueWork: DueWorkService,
  ) {
    dueWork.register({
      kind: 'issue-alert',
      table: { name: 'issues', dueColumn: 'alert_at' },
      concurrency: 2,
      teamConcurrency: 1,
      leaseMs: MINUTE,
      pollMs: 5 * SECOND,
      run: (job) => this.report(job),
    });
  }

  private async report({ teamId, id }: Job): Promise<void> {
    const now = this.clock.now();
    const waiting = { teamId, alertAt: { not: null } };
    const site = await this.db.issue.findFirst({
      where: { ...waiting, id },
      select: { teamId: true, siteId: true },
    });
    if (!site) return;
    // Anyone with a client key can invent errors.
    const seconds = await this.limits.secondsToWait('issueAlertsBySite', site.siteId);

    await this.db.teamTransaction(site, async (tx) => {
      await lockAnalytics(tx, site, now);
      const where = { ...waiting, ...site };
      if (seconds > 0)
        return void (await tx.issue.updateMany({ where, data: { alertAt: addMs(now, seconds * SECOND) } }));
      // Regressions come first, as the enum has them after open issues.
      const issues = await tx.issue.findMany({
        where,
        orderBy: [{ status: 'desc' }, { id: 'asc' }],
        take: MAX_AT_ONCE,
      });
      if (issues.length === 0) return;
      await tx.issue.updateMany({
        where: { teamId, id: { in: issues.map((issue) => issue.id) } },
        data: { alertAt: null },
      });
      const siteEvents = () =>
        issues.map((issue) => ({
          type: issue.status === 'regressed' ? ('issue.regressed' as const) : ('issue.created' as const),
          data: { issue: toIssueDto(issue) },
        }));
      await this.events.publish(tx, new SiteEventsRaised(site, siteEvents));
      await this.events.publish(tx, new IssuesReported(site, issues));
    });
  }
}
