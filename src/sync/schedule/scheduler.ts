import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock, later, MINUTE, SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { type Enqueue, JobQueue } from '../../platform/jobs/job-queue.js';
import { Ticker } from '../../platform/jobs/ticker.js';
import { SyncMetrics } from '../sync-metrics.js';
import { SyncRunner } from '../sync-runner.js';
import { Pace } from './pace.js';
import { BUSY, RequestSlots } from './request-slots.js';

type DueSite = SiteRef & { url: string };

/** Enough to keep the workers busy until the next tick, and few enough that they start before their claims end. */
const MOST_WAITING_JOBS = 2_000;
/** A job that has not finished by then is taken for lost, as with a killed worker, and is enqueued again. */
const CLAIM_LASTS = MINUTE;
const WORKERS_PATIENCE = SECOND;
const JOB = 'sync';

/** Finds what is due and enqueues it. Any number of processes may do so at once. */
@Injectable()
export class Scheduler {
  private readonly enqueue: Enqueue<DueSite>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly pace: Pace,
    private readonly slots: RequestSlots,
    private readonly runner: SyncRunner,
    private readonly metrics: SyncMetrics,
    settings: Settings,
    private readonly jobs: JobQueue,
    ticker: Ticker,
  ) {
    ticker.register('syncs', () => this.enqueueDue());
    this.enqueue = jobs.define({
      name: JOB,
      concurrency: settings.env.COPPER_SYNC_CONCURRENCY,
      keyOf: ({ siteId }) => siteId,
      run: (site, signal) => this.sync(site, signal),
    });
  }

  private async enqueueDue(): Promise<void> {
    const room = MOST_WAITING_JOBS - (await this.jobs.countWaiting(JOB));
    if (room <= 0) return;
    const now = this.clock.now();
    await this.db.transaction(async (tx) => {
      const due = await tx.$queryRaw<DueSite[]>`
        WITH due AS MATERIALIZED (
          SELECT team_id, site_id FROM integrations
          WHERE next_sync_at <= ${now} AND (queued_until IS NULL OR queued_until <= ${now})
          ORDER BY next_sync_at LIMIT ${room} FOR NO KEY UPDATE SKIP LOCKED
        )
        UPDATE integrations SET queued_until = ${later(now, CLAIM_LASTS)} FROM due
        WHERE (integrations.team_id, integrations.site_id) = (due.team_id, due.site_id)
        RETURNING due.team_id AS "teamId", due.site_id AS "siteId", url`;
      await this.enqueue(tx, ...due);
    });
  }

  private async sync(site: DueSite, signal: AbortSignal): Promise<void> {
    const result = await this.pace.run(async (inTurn) =>
      signal.aborted
        ? BUSY
        : this.slots.within(site.teamId, site.url, WORKERS_PATIENCE, () =>
            this.runner.run(site, 'schedule', { signal, inTurn }),
          ),
    );
    if (result !== BUSY) return;
    this.metrics.deferrals.inc();
    // To the back of the line, so that a crowd behind one slow host cannot keep other sites from the workers.
    const now = this.clock.now();
    await this.db.integration.updateMany({
      where: { ...siteKey(site), nextSyncAt: { lte: now } },
      data: { nextSyncAt: later(now, (1 + 4 * Math.random()) * SECOND), queuedUntil: null },
    });
  }
}
