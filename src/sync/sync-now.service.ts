import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { IntegrationsService } from '../integrations/integrations.service.js';
import type { SiteScope } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { FairSemaphore } from '../platform/concurrency/fair-semaphore.js';
import { Database, type Row } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';
import { AuditEvent } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import { conflict, orNotFound } from '../platform/http/problem.js';
import { FetchLimiter } from './fetch/fetch-limiter.js';
import type { RunDto } from './runs/run.dto.js';
import { SyncScheduler } from './schedule/sync-scheduler.js';
import { withReports } from './runs/runs.store.js';

const MAX_PAUSE_MS = 500;

@Injectable()
export class SyncNowService {
  /** Syncs that a team asks for together start one by one, so that they do not take every database connection. */
  private readonly turns = new FairSemaphore(4, 1);

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly integrations: IntegrationsService,
    private readonly limiter: FetchLimiter,
    private readonly scheduler: SyncScheduler,
  ) {}

  /**
   * Gives a run that began after the request did, since an earlier one may have missed a deploy. Callers that
   * wait for the same running sync share the next run, so none waits for more than two.
   */
  async sync(scope: SiteScope): Promise<RunDto> {
    const requestedAt = this.clock.now();
    await this.turns.hold(scope.teamId, async () => {
      await this.integrationOf(scope);
      await this.events.publish(this.db, new AuditEvent(scope, 'sync.requested', scope.siteId));
    });

    for (let pause = 20; ; pause = Math.min(2 * pause, MAX_PAUSE_MS)) {
      const { url, leaseExpiresAt } = await this.integrationOf(scope);
      const isFree = leaseExpiresAt === null || leaseExpiresAt <= this.clock.now();
      const run =
        (await this.findRunSince(scope, requestedAt)) ??
        (isFree ? await this.limiter.forCaller(scope.teamId, url, () => this.scheduler.runNow(scope)) : null);
      if (run) return run;
      await sleep(pause);
    }
  }

  private async integrationOf(scope: SiteScope): Promise<Row.Integration> {
    const integration = await this.integrations.find(scope);
    if (integration) return integration;
    orNotFound(await this.db.site.findFirst({ where: { teamId: scope.teamId, id: scope.siteId } }), 'site');
    throw conflict('no_integration', 'This site has no endpoint to sync. PUT its integration first.');
  }

  private async findRunSince(scope: SiteScope, since: Date): Promise<RunDto | null> {
    const latest = await this.db.syncRun.findFirst({ where: siteKey(scope), orderBy: { id: 'desc' } });
    if (latest?.trigger !== 'manual' || latest.startedAt <= since) return null;
    const [run] = await withReports(this.db, scope, [latest]);
    return run ?? null;
  }
}
