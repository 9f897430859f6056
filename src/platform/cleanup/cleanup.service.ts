import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { Cron, CronExpression } from '@nestjs/schedule';
import { Counter } from 'prom-client';
import { Clock } from '../clock.js';
import { Settings } from '../config/settings.js';
import { withConnection } from '../database/with-connection.js';
import { AppLogger } from '../logger.js';
import { MetricsService } from '../metrics/metrics.service.js';
import { tryCleanupLock } from './cleanup.store.js';

/** Deletes some of what has expired at `now`, and returns the number of rows. It is called again until that is 0. */
export type CleanupTask = (now: Date) => Promise<number>;

/** Runs every feature's cleanup tasks once an hour, in one of the worker processes. */
@Injectable()
export class CleanupService implements BeforeApplicationShutdown {
  private readonly tasks = new Map<string, CleanupTask>();
  private readonly failures: Counter<'task'>;
  private running?: Promise<void>;
  private isStopping = false;

  constructor(
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly log: AppLogger,
    metrics: MetricsService,
  ) {
    this.failures = metrics.counter('cleanup_failures_total', 'Cleanup tasks that threw', ['task']);
  }

  register(name: string, task: CleanupTask): void {
    this.tasks.set(name, task);
    // An alert on an increase needs the series to exist before the first failure.
    this.failures.inc({ task: name }, 0);
  }

  @Cron(CronExpression.EVERY_HOUR)
  async run(): Promise<void> {
    if (!this.settings.runsJobs) return;
    this.running ??= withConnection(this.settings.env.DATABASE_URL, async (client) => {
      if (await tryCleanupLock(client)) await this.runTasks();
    })
      .catch((err: unknown) => this.log.error({ err }, 'could not start the cleanup'))
      .finally(() => (this.running = undefined));
    await this.running;
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.isStopping = true;
    await this.running;
  }

  private async runTasks(): Promise<void> {
    const now = this.clock.now();
    for (const [name, task] of this.tasks) {
      try {
        const deleted = await this.runToEnd(task, now);
        if (deleted > 0) this.log.info({ task: name, deleted }, 'deleted expired rows');
      } catch (err) {
        this.failures.inc({ task: name });
        this.log.error({ err, task: name }, 'a cleanup task failed, and will be tried again in an hour');
      }
    }
  }

  private async runToEnd(task: CleanupTask, now: Date): Promise<number> {
    let total = 0;
    while (!this.isStopping) {
      const deleted = await task(now);
      if (deleted === 0) break;
      total += deleted;
    }
    return total;
  }
}
