import { Injectable } from '@nestjs/common';
import { lockPeopleShared } from '../../people/people.store.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { addMs, Clock, MINUTE, SECOND } from '../../platform/clock.js';
import { Database, type Row } from '../../platform/database/database.js';
import { rowKey } from '../../platform/database/sql.js';
import type { Job, JobResult } from '../../platform/due-work/due-work.js';
import { DueWorkService } from '../../platform/due-work/due-work.service.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { ThreadAnnouncer } from '../thread-announcer.js';
import { loadHelpdeskSettings } from './helpdesk-settings.dto.js';
import { lockBreachedThreads } from './helpdesk.store.js';
import type { Target } from './target-names.js';
import { nextBreachOf, unreportedBreachesOf } from './targets.js';

const MAX_AT_ONCE = 100;

/** Tickets of one site have missed their targets. */
export class TargetsBreached {
  constructor(
    readonly site: SiteRef,
    readonly breaches: Array<{ ticket: Row.Feedback; target: Target }>,
  ) {}
}

/** Reports each missed target once. Those that are due together share an alert. */
@Injectable()
export class BreachWatcher {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly limits: RateLimitService,
    private readonly announcer: ThreadAnnouncer,
    dueWork: DueWorkService,
  ) {
    dueWork.register({
      kind: 'ticket-breach',
      table: { name: 'feedback', dueColumn: 'breach_at' },
      concurrency: 2,
      teamConcurrency: 1,
      leaseMs: MINUTE,
      run: (job) => this.report(job),
    });
  }

  private async report({ teamId, id }: Job): Promise<JobResult | undefined> {
    const now = this.clock.now();
    const due = { teamId, breachAt: { lte: now } };
    const site = await this.db.feedback.findFirst({
      where: { ...due, id },
      select: { teamId: true, siteId: true },
    });
    if (!site) return undefined;
    const seconds = await this.limits.secondsToWait('breachAlertsBySite', site.siteId);
    if (seconds > 0) return { postponeUntil: addMs(now, seconds * SECOND) };

    await this.db.transaction(async (tx) => {
      await lockPeopleShared(tx, site);
      const { enabled } = await loadHelpdeskSettings(tx, site);
      const ids = await lockBreachedThreads(tx, site, now, MAX_AT_ONCE);
      const breaches = [];
      for (const ticket of await tx.feedback.findMany({
        where: { teamId, id: { in: ids } },
        orderBy: { number: 'asc' },
      })) {
        const targets = unreportedBreachesOf(ticket, now);
        const reportedBreaches = [...ticket.reportedBreaches, ...targets];
        await tx.feedback.update({
          where: rowKey(ticket),
          data: { reportedBreaches, breachAt: nextBreachOf({ ...ticket, reportedBreaches }) },
        });
        if (enabled) breaches.push(...targets.map((target) => ({ ticket, target })));
      }
      for (const { ticket, target } of breaches) await this.announcer.breached(tx, ticket, target);
      if (breaches.length > 0) await this.events.publish(tx, new TargetsBreached(site, breaches));
    });
    return undefined;
  }
}
