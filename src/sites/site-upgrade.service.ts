import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { SiteRef } from '../platform/access/scope.js';
import { Clock, MINUTE, SECOND } from '../platform/clock.js';
import { Settings } from '../platform/config/settings.js';
import { Database } from '../platform/database/database.js';
import { DueWorkService } from '../platform/due-work/due-work.service.js';
import { EventBus } from '../platform/events/event-bus.js';
import { tryLockSite } from './sites.store.js';
import { AppLogger } from '../platform/logger.js';

const MAX_WAIT_AT_START = 10 * SECOND;
const MAX_COUNTED = 10_000;

/** Each feature brings what it has stored for the site up to date. That must be safe to repeat. */
export class SiteUpgradeStarted {
  constructor(readonly site: SiteRef) {}
}

/**
 * Does the part of an upgrade that SQL cannot, such as computing search columns. A migration queues the sites in
 * `site_upgrades`, and each is then upgraded in one transaction.
 */
@Injectable()
export class SiteUpgradeService implements OnApplicationBootstrap {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly settings: Settings,
    log: AppLogger,
    dueWork: DueWorkService,
  ) {
    dueWork.register({
      kind: 'upgrade',
      table: { name: 'site_upgrades', idColumn: 'site_id', dueColumn: 'due_at' },
      concurrency: 2,
      leaseMs: MINUTE,
      // Rows are added only before Copper starts, and it polls then.
      pollMs: MINUTE,
      run: async ({ teamId, id }) => {
        await this.upgrade({ teamId, siteId: id });
        log.info({ siteId: id, sitesLeft: await this.countLeft() }, 'upgraded a site');
        return { isReleased: true };
      },
    });
  }

  /** A small installation is up to date before its first request. A large one catches up while it serves. */
  async onApplicationBootstrap(): Promise<void> {
    if (!this.settings.runsJobs) return;
    const end = performance.now() + MAX_WAIT_AT_START;
    while (
      performance.now() < end &&
      (await this.db.siteUpgrade.findFirst({ where: { dueAt: { lte: this.clock.now() } } }))
    )
      await sleep(100);
  }

  /** It stops at a limit, so that counting does not slow the upgrade of many sites down. */
  private async countLeft(): Promise<string> {
    const count = await this.db.siteUpgrade.count({ take: MAX_COUNTED + 1 });
    return count > MAX_COUNTED ? `over ${MAX_COUNTED}` : String(count);
  }

  upgrade(site: SiteRef): Promise<void> {
    return this.db.transaction(async (tx) => {
      if (!(await tryLockSite(tx, site))) return;
      await this.events.publish(tx, new SiteUpgradeStarted(site));
      await tx.siteUpgrade.deleteMany({ where: site });
    });
  }
}
