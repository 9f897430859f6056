import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { Database, type Tx } from '../platform/database/database.js';
import { type AuditAction, AuditEvent } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import { lockSite } from './sites.store.js';

export interface AuditedContext {
  tx: Tx;
  now: Date;
  audit: (action: AuditAction, targetId: string, details?: object) => Promise<void>;
}

/** Runs an admin's change in one transaction that holds the site's lock, and lets it write to the audit log. */
@Injectable()
export class AuditedTransaction {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
  ) {}

  run<Result>(scope: SiteScope, work: (edit: AuditedContext) => Promise<Result>): Promise<Result> {
    return this.db.teamTransaction(scope, async (tx) => {
      await lockSite(tx, scope);
      const audit: AuditedContext['audit'] = (...entry) =>
        this.events.publish(tx, new AuditEvent(scope, ...entry));
      return work({ tx, now: this.clock.now(), audit });
    });
  }
}

export const nextVersion = (now: Date) => ({ version: { increment: 1 }, updatedAt: now });
