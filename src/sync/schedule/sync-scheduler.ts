import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock, addMs, SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import type { Job, JobResult } from '../../platform/due-work/due-work.js';
import { type DueWorkQueue, DueWorkService } from '../../platform/due-work/due-work.service.js';
import { BUSY, FetchLimiter } from '../fetch/fetch-limiter.js';
import { RunDto } from '../runs/run.dto.js';
import { SyncMetrics } from '../sync-metrics.js';
import { SyncService } from '../sync.service.js';
import { DUE_INTEGRATIONS, type LeasedIntegration } from './lease.store.js';
import { SyncThrottle } from './sync-throttle.js';

/** How long a scheduled sync waits for its host or its team to drop below their limits, before it is postponed. */
const MAX_SLOT_WAIT = SECOND;
const LEASE = 40 * SECOND;

/** Starts syncs, when they are due or on request. Each holds its site's lease, so two never run at once. */
@Injectable()
export class SyncScheduler {
  private readonly queue: DueWorkQueue<LeasedIntegration>;

  constructor(
    private readonly clock: Clock,
    private readonly throttle: SyncThrottle,
    private readonly limiter: FetchLimiter,
    private readonly sync: SyncService,
    private readonly metrics: SyncMetrics,
    { env }: Settings,
    dueWork: DueWorkService,
  ) {
    this.queue = dueWork.register<LeasedIntegration>({
      kind: 'sync',
      table: DUE_INTEGRATIONS,
      concurrency: env.COPPER_SYNC_CONCURRENCY,
      teamConcurrency: env.COPPER_SYNC_TEAM_CONCURRENCY,
      leaseMs: LEASE,
      whenReady: () => throttle.whenReady(),
      run: (job) => this.runScheduled(job),
    });
  }

  /** Gives `null` if another run holds the site, or if this one was discarded. */
  async runNow({ teamId, siteId }: SiteRef): Promise<RunDto | null> {
    const lease = await this.queue.lease(teamId, siteId);
    if (!lease) return null;
    try {
      return await this.queue.keepLeased(lease, () => this.sync.run(lease, { trigger: 'manual' }));
    } catch (error) {
      // Otherwise the next attempt would wait for the lease to expire. If the database is down, it still has to.
      void this.queue.release(lease).catch(() => undefined);
      throw error;
    }
  }

  private async runScheduled(job: Job<LeasedIntegration>): Promise<JobResult> {
    const run = await this.limiter.within(job.teamId, job.row.url, MAX_SLOT_WAIT, () =>
      this.sync.run(job, {
        trigger: 'schedule',
        signal: job.signal,
        throttle: this.throttle.throttle,
      }),
    );
    if (run !== BUSY) return { isReleased: run !== null };

    this.metrics.deferrals.inc();
    // The site goes behind the team's other due sites, so that many sites on one slow host cannot keep those waiting.
    return { postponeUntil: addMs(this.clock.now(), (1 + 4 * Math.random()) * SECOND) };
  }
}
