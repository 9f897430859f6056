import { Injectable } from '@nestjs/common';
import { Clock, MINUTE, SECOND } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import type { Job } from '../../platform/due-work/due-work.js';
import { DueWorkService } from '../../platform/due-work/due-work.service.js';
import { keepSite, limitQueries } from '../analytics.store.js';
import { hoursOf } from './coverage.js';
import { deleteRollups, rollUpDay, rollUpHour } from './rollups.store.js';
import { finishRebuild, startRebuild } from './stale-days.store.js';

const MAX_STATEMENT_SECONDS = 600;

/** Rebuilds the rollups of the hours in which a metric's events have changed, and then that of their day. */
@Injectable()
export class RollupBuilder {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    dueWork: DueWorkService,
  ) {
    dueWork.register({
      kind: 'metric-rollup',
      table: { name: 'stale_metric_days', dueColumn: 'due_at' },
      concurrency: 2,
      teamConcurrency: 1,
      leaseMs: 5 * MINUTE,
      pollMs: 5 * SECOND,
      run: (job) => this.rebuild(job),
    });
  }

  private async rebuild(job: Job): Promise<void> {
    const rebuild = await startRebuild(this.db, job, this.clock.now());
    if (!rebuild) return;
    await this.db.teamTransaction(rebuild, async (tx) => {
      await keepSite(tx, rebuild);
      await limitQueries(tx, MAX_STATEMENT_SECONDS);
      const hours = hoursOf(rebuild);
      await deleteRollups(tx, rebuild, 'hour', hours);
      await deleteRollups(tx, rebuild, 'day', [rebuild.day]);
      for (const hour of hours) {
        job.signal.throwIfAborted();
        await rollUpHour(tx, rebuild, hour);
      }
      if (rebuild.completesDay) await rollUpDay(tx, rebuild);
      if (!(await finishRebuild(tx, job, this.clock.now())))
        throw new Error('Another process has taken over this rollup.');
    });
  }
}
