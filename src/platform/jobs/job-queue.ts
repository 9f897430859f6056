import { once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Logger, makeWorkerUtils, run, type Runner, type Task } from 'graphile-worker';
import type pg from 'pg';
import { SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { Database, type Tx } from '../database/database.js';
import { createPool } from '../database/pool.js';
import { Log } from '../logger.js';
import { Metrics } from '../metrics/metrics.js';

/**
 * A job is tried once. Its feature keeps the work in a table of its own, claims it for a short while, and enqueues it
 * again when the claim ends. The queue's own retry would leave a killed worker's job locked for four hours.
 */
export interface JobKind<Payload> {
  name: string;
  /** How many run at once in one process. */
  concurrency: number;
  /** Jobs with one key replace each other while they wait. */
  keyOf(payload: Payload): string;
  /** `signal` aborts when the process is stopping. */
  run(payload: Payload, signal: AbortSignal): Promise<void>;
}

/** Enqueues jobs. They exist only if the transaction commits. */
export type Enqueue<Payload> = (tx: Tx, ...payloads: Payload[]) => Promise<void>;

const GRACE_ON_SHUTDOWN = 2 * SECOND;
const PAUSE_BEFORE_RESTART = SECOND;
const FETCHED_AT_ONCE = 100;

/** Durable jobs through graphile-worker. Each kind has its own workers, so a slow kind delays no other. */
@Injectable()
export class JobQueue implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly kinds: Array<JobKind<unknown>> = [];
  private readonly working: Array<Promise<void>> = [];
  private readonly stopping = new AbortController();
  private readonly logger: Logger;
  private pool?: pg.Pool;

  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {
    this.logger = new Logger(() => (level: string, message) => {
      // It advises a connection and a fetched job for each worker, but most of ours wait on the network.
      const matters = level === 'error' || (level === 'warning' && !/maxPoolSize|batch size/.test(message));
      if (matters) log.warn({ component: 'jobs' }, message);
    });
  }

  /** Call it from a constructor: workers start once the application has. */
  define<Payload>(kind: JobKind<Payload>): Enqueue<Payload> {
    this.kinds.push(kind);
    this.metrics.gauge('jobs_waiting', 'Jobs that no process has taken', () => this.countWaiting(kind.name), {
      kind: kind.name,
    });
    return async (tx, ...payloads) => {
      if (payloads.length === 0) return;
      const specs = payloads.map((payload) => ({
        identifier: kind.name,
        payload,
        max_attempts: 1,
        job_key: `${kind.name}:${kind.keyOf(payload)}`,
      }));
      await tx.$executeRaw`
        SELECT 1 FROM graphile_worker.add_jobs(ARRAY(
          SELECT json_populate_recordset(NULL::graphile_worker.job_spec, ${JSON.stringify(specs)}::json)
        ))`;
    };
  }

  /** The jobs of one kind that no process has taken yet. */
  async countWaiting(name: string): Promise<number> {
    const [row] = await this.db.$queryRaw<Array<{ count: number }>>`
      SELECT count(*)::integer FROM graphile_worker.jobs
      WHERE task_identifier = ${name} AND locked_at IS NULL AND attempts < max_attempts`;
    return row?.count ?? 0;
  }

  async deleteAbandonedJobs(): Promise<void> {
    const utilities = await makeWorkerUtils({ pgPool: this.pool, logger: this.logger });
    try {
      await utilities.cleanup({ tasks: ['DELETE_PERMAFAILED_JOBS'] });
    } finally {
      await utilities.release();
    }
  }

  async onApplicationBootstrap(): Promise<void> {
    if (!this.settings.runsJobs) return;
    // Each kind keeps one connection to listen on.
    this.pool = createPool(this.settings.env.DATABASE_URL, this.kinds.length + 3, this.log);
    for (const kind of this.kinds) this.working.push(this.keepWorking(kind, await this.startWorkers(kind)));
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.working);
    await this.pool?.end();
  }

  /** graphile-worker stops for good when it cannot record how a job ended, as while Postgres restarts. */
  private async keepWorking(kind: JobKind<unknown>, first: Runner): Promise<void> {
    const { signal } = this.stopping;
    const stopRequested = once(signal, 'abort');
    let runner: Runner | null = first;
    for (;;) {
      if (runner) {
        await Promise.allSettled([Promise.race([runner.promise, stopRequested])]);
        await Promise.allSettled([runner.stop(), runner.promise]);
      }
      await sleep(PAUSE_BEFORE_RESTART, null, { signal }).catch(() => null);
      if (signal.aborted) return;
      runner = await this.startWorkers(kind).catch((err: unknown) => {
        this.log.warn({ err }, `could not start the ${kind.name} workers again`);
        return null;
      });
    }
  }

  private startWorkers(kind: JobKind<unknown>): Promise<Runner> {
    const task: Task = (payload, { abortSignal }) => {
      // All of a kind's jobs share the signal.
      setMaxListeners(0, abortSignal);
      return kind.run(payload, abortSignal);
    };
    return run({
      pgPool: this.pool,
      logger: this.logger,
      taskList: { [kind.name]: task },
      parsedCronItems: [],
      concurrency: kind.concurrency,
      noHandleSignals: true,
      gracefulShutdownAbortTimeout: GRACE_ON_SHUTDOWN,
      preset: {
        worker: {
          // With a local queue one query fetches for all workers, instead of each polling on its own.
          ...(kind.concurrency > 1 && { localQueue: { size: Math.min(kind.concurrency, FETCHED_AT_ONCE) } }),
          // Only batched outcomes are awaited at shutdown, and only their errors are caught.
          completeJobBatchDelay: 100,
          failJobBatchDelay: 0,
        },
      },
    });
  }
}
