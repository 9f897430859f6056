import { type BeforeApplicationShutdown, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Logger, makeWorkerUtils, run, type Runner, type Task } from 'graphile-worker';
import type pg from 'pg';
import { SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import type { Tx } from '../database/database.js';
import { createPool } from '../database/pool.js';
import { Log } from '../logger.js';

export interface JobKind<Payload> {
  name: string;
  /** How many run at once in one process. */
  concurrency: number;
  maxAttempts: number;
  /** Jobs with one key replace each other while they wait. */
  keyOf?(payload: Payload): string;
  /** `signal` aborts when the process is stopping. */
  run(payload: Payload, signal: AbortSignal): Promise<void>;
}

/** Enqueues jobs. They exist only if the transaction commits. */
export type Enqueue<Payload> = (tx: Tx, ...payloads: Payload[]) => Promise<void>;

const GRACE_ON_SHUTDOWN = 2 * SECOND;

/** Durable jobs through graphile-worker. Each kind has its own workers, so a slow kind delays no other. */
@Injectable()
export class JobQueue implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly kinds: Array<JobKind<unknown>> = [];
  private readonly runners: Runner[] = [];
  private readonly logger: Logger;
  private pool?: pg.Pool;

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
  ) {
    this.logger = new Logger(() => (level: string, message) => {
      // Its advice to have a connection for each worker does not hold with a local queue.
      const matters = level === 'error' || (level === 'warning' && !message.includes('maxPoolSize'));
      if (matters) log.warn({ component: 'jobs' }, message);
    });
  }

  /** Call it from a constructor: workers start once the application has. */
  define<Payload>(kind: JobKind<Payload>): Enqueue<Payload> {
    this.kinds.push(kind);
    return async (tx, ...payloads) => {
      if (payloads.length === 0) return;
      const specs = payloads.map((payload) => ({
        identifier: kind.name,
        payload,
        max_attempts: kind.maxAttempts,
        job_key: kind.keyOf && `${kind.name}:${kind.keyOf(payload)}`,
      }));
      await tx.$executeRaw`
        SELECT 1 FROM graphile_worker.add_jobs(ARRAY(
          SELECT json_populate_recordset(NULL::graphile_worker.job_spec, ${JSON.stringify(specs)}::json)
        ))`;
    };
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
    for (const kind of this.kinds) this.runners.push(await this.startWorkers(kind));
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.allSettled(this.runners.map((runner) => runner.stop()));
    await this.pool?.end();
  }

  private startWorkers(kind: JobKind<unknown>): Promise<Runner> {
    const task: Task = (payload, { abortSignal }) => kind.run(payload, abortSignal);
    return run({
      pgPool: this.pool,
      logger: this.logger,
      taskList: { [kind.name]: task },
      parsedCronItems: [],
      concurrency: kind.concurrency,
      noHandleSignals: true,
      gracefulShutdownAbortTimeout: GRACE_ON_SHUTDOWN,
      // With a local queue one query fetches for all workers, instead of each polling on its own.
      preset: {
        worker:
          kind.concurrency > 1 ? { localQueue: { size: kind.concurrency }, completeJobBatchDelay: 0 } : {},
      },
    });
  }
}
