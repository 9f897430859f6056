import { Injectable } from '@nestjs/common';
import { lockPeopleShared } from '../people/people.store.js';
import type { SiteRef, SiteScope } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { Database, type Tx } from '../platform/database/database.js';
import { advisoryLock } from '../platform/database/sql.js';
import { AuditEvent } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import type { AuditedContext } from '../sites/audited-transaction.js';

/**
 * Every change to a site's devices, messages and deliveries takes this lock, after any other. They all update the same
 * few counters, so they could not run side by side anyway, and one lock leaves no order to get wrong.
 */
export async function lockMessaging(tx: Tx, site: SiteRef): Promise<void> {
  await lockPeopleShared(tx, site);
  await advisoryLock(tx, `messaging:${site.siteId}`);
}

/** Runs a change under that lock. It does not take the site's own lock, so that messages and syncs never wait for each other. */
@Injectable()
export class MessagingTransaction {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
  ) {}

  run<Result>(site: SiteRef, work: (tx: Tx, now: Date) => Promise<Result>): Promise<Result> {
    return this.db.teamTransaction(site, async (tx) => {
      await lockMessaging(tx, site);
      return work(tx, this.clock.now());
    });
  }

  audited<Result>(scope: SiteScope, work: (edit: AuditedContext) => Promise<Result>): Promise<Result> {
    return this.run(scope, (tx, now) =>
      work({ tx, now, audit: (...entry) => this.events.publish(tx, new AuditEvent(scope, ...entry)) }),
    );
  }
}
