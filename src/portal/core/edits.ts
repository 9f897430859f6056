import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { type Action, ActionTaken } from '../../platform/events/action-taken.js';
import { Events } from '../../platform/events/events.js';
import { lockSite } from '../../sites/sites.store.js';

export interface Edit {
  tx: Tx;
  now: Date;
  audit: (action: Action, targetId: string, details?: object) => Promise<void>;
}

/** Runs an admin's change in one transaction that holds the site's lock, and lets it write to the audit log. */
@Injectable()
export class Edits {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: Events,
  ) {}

  make<Result>(scope: SiteScope, work: (edit: Edit) => Promise<Result>): Promise<Result> {
    return this.db.transaction(async (tx) => {
      await lockSite(tx, scope);
      const audit: Edit['audit'] = (...entry) => this.events.publish(tx, new ActionTaken(scope, ...entry));
      return work({ tx, now: this.clock.now(), audit });
    });
  }
}

export const nextVersion = (now: Date) => ({ version: { increment: 1 }, updatedAt: now });
