import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock, later, MINUTE, SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { type Enqueue, JobQueue } from '../../platform/jobs/job-queue.js';
import { Ticker } from '../../platform/jobs/ticker.js';
import { SyncRunner } from '../sync-runner.js';
import { BUSY, RequestSlots } from './request-slots.js';

type DueSite = SiteRef & { url: string };

const CLAIMED_AT_A_TICK = 500;
/** A job that has not finished by then is taken for lost, as with a killed worker, and is enqueued again. */
const CLAIM_LASTS = MINUTE;
const WORKERS_PATIENCE = SECOND;

/** Finds what is due and enqueues it. Any number of processes may do so at once. */
@Injectable()
export class Scheduler {
  private readonly enqueue: Enqueue<DueSite>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,

    private readonly slots: RequestSlots,
    private readonly runner: SyncRunner,
    settings: Settings,
    jobs: JobQueue,
    ticker: Ticker,
  ) {
    ticker.register('syncs', () => this.enqueueDue());
    this.enqueue = jobs.define({
      name: 'sync',
      concurrency: settings.env.COPPER_SYNC_CONCURRENCY,
      // The schedule itself is the retry.
      maxAttempts: 1,
      keyOf: ({ siteId }) => siteId,
      run: (site, signal) => this.sync(site, signal),
    });
  }

  private enqueueDue(): Promise<void> {
    const now = this.clock.now();
    return this.db.transaction(async (tx) => {
      const due = await tx.$queryRaw<DueSite[]>`
        WITH due AS MATERIALIZED (
          SELECT team_id, site_id FROM integrations
          WHERE next_sync_at <= ${now} AND (queued_until IS NULL OR queued_until <= ${now})
          ORDER BY next_sync_at LIMIT ${CLAIMED_AT_A_TICK} FOR NO KEY UPDATE SKIP LOCKED
        )
        UPDATE integrations SET queued_until = ${later(now, CLAIM_LASTS)} FROM due
        WHERE (integrations.team_id, integrations.site_id) = (due.team_id, due.site_id)
        RETURNING due.team_id AS "teamId", due.site_id AS "siteId", url`;
      await this.enqueue(tx, ...due);
    });
  }

  private async sync(site: DueSite, signal: AbortSignal): Promise<void> {
    const result = await this.slots.within(site.teamId, site.url, WORKERS_PATIENCE, () =>
      this.runner.run(site, 'schedule', signal),
    );
    if (result !== BUSY) return;
    // The site stays due, and the worker is free for other hosts and teams meanwhile.
    const queuedUntil = later(this.clock.now(), (1 + 4 * Math.random()) * SECOND);
    await this.db.integration.updateMany({ where: siteKey(site), data: { queuedUntil } });
  }
}
