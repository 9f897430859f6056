import { Injectable } from '@nestjs/common';
import { Cron, CronExpression } from '@nestjs/schedule';
import { Clock } from '../clock.js';
import { Settings } from '../config/settings.js';
import { Database } from '../database/database.js';
import { Log } from '../logger.js';
import { type Enqueue, JobQueue } from './job-queue.js';

/** Deletes some of what has expired at `now`, and says how many rows that was. */
export type Chore = (now: Date) => Promise<number>;

/** Runs every feature's chores once an hour. */
@Injectable()
export class Housekeeping {
  private readonly chores = new Map<string, Chore>();
  private readonly enqueue: Enqueue<null>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly log: Log,
    jobs: JobQueue,
  ) {
    this.enqueue = jobs.define({
      name: 'housekeeping',
      concurrency: 1,
      keyOf: () => 'hourly',
      run: (_, signal) => this.run(signal).then(() => jobs.deleteAbandonedJobs()),
    });
  }

  /** The chore is repeated until it deletes nothing, so it can work in batches. */
  register(name: string, chore: Chore): void {
    this.chores.set(name, chore);
  }

  async run(signal?: AbortSignal): Promise<void> {
    const now = this.clock.now();
    for (const [name, chore] of this.chores) {
      let deleted = 0;
      for (let batch = -1; batch !== 0 && !signal?.aborted; deleted += batch) batch = await chore(now);
      if (deleted > 0) this.log.info({ chore: name, deleted }, 'deleted expired rows');
    }
  }

  @Cron(CronExpression.EVERY_HOUR)
  async schedule(): Promise<void> {
    if (this.settings.runsJobs) await this.enqueue(this.db, null);
  }
}
