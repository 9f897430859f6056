import { type BeforeApplicationShutdown, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Counter } from 'prom-client';
import { Clock, addMs } from '../clock.js';
import { Settings } from '../config/settings.js';
import { Database, type Tx } from '../database/database.js';
import { AppLogger } from '../logger.js';
import { MetricsService } from '../metrics/metrics.service.js';
import type { DueWork, Lease } from './due-work.js';
import { DueWorkStore } from './due-work.store.js';
import { JobRunner } from './job-runner.js';
import { Poller } from './poller.js';

/** What a feature can do with the work that it has registered. */
export interface DueWorkQueue<Row> {
  /** Has this process look for due rows as soon as `tx` commits. Other processes find them at their next poll. */
  pollAfterCommit(tx: Tx): void;
  /** Leases a row that need not be due, for work that someone is waiting for. `null` if it is gone or in use. */
  lease(teamId: string, id: string): Promise<Lease<Row> | null>;
  /** Renews such a lease while `work` runs, as is done for every job. */
  keepLeased<Result>(lease: Lease, work: () => Promise<Result>): Promise<Result>;
  release(lease: Lease): Promise<void>;
}

/** The one mechanism for background work. Any number of processes can run it on the same tables. */
@Injectable()
export class DueWorkService implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly pollers: Array<Pick<Poller<unknown>, 'start' | 'poll' | 'stop'>> = [];
  private readonly jobs: Counter<'kind' | 'outcome'>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly log: AppLogger,
    private readonly metrics: MetricsService,
  ) {
    this.jobs = metrics.counter('jobs_total', 'Jobs that have ended', ['kind', 'outcome']);
  }

  /** Call it from a constructor. Polling starts with the application. */
  register<Row = unknown>(work: DueWork<Row>): DueWorkQueue<Row> {
    const { db, clock, log, metrics } = this;
    const { kind } = work;
    const store = new DueWorkStore<Row>(db, work.table);
    const runner = new JobRunner(work, store, clock, log, (outcome) => this.jobs.inc({ kind, outcome }));
    const poller = new Poller(work, store, runner, clock, log);
    this.pollers.push(poller);

    metrics.gauge(
      'jobs_waiting',
      'Due work that no process has claimed',
      () => store.countWaiting(clock.now()),
      { kind },
    );
    metrics.gauge('jobs_running', 'Jobs that this process is running', () => poller.runningCount, { kind });
    return {
      pollAfterCommit: (tx) => db.afterCommit(tx, () => poller.poll()),
      lease: (teamId, id) => store.claimRow(teamId, id, clock.now(), addMs(clock.now(), work.leaseMs)),
      keepLeased: (lease, job) => runner.leases.keep(lease, job),
      release: (lease) => store.release(lease),
    };
  }

  /** Looks for due work of every kind now, without waiting for the next poll. */
  poll(): void {
    for (const poller of this.pollers) poller.poll();
  }

  onApplicationBootstrap(): void {
    if (this.settings.runsJobs) for (const poller of this.pollers) poller.start();
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.pollers.map((poller) => poller.stop()));
  }
}
