import { type BeforeApplicationShutdown, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { makeWorkerUtils } from 'graphile-worker';
import type pg from 'pg';
import { Settings } from '../config/settings.js';
import { Database, type Tx } from '../database/database.js';
import { createPool } from '../database/pool.js';
import { Log } from '../logger.js';
import { Metrics } from '../metrics/metrics.js';
import { type JobKind, queueLogger, Workers } from './workers.js';

/** Enqueues jobs. They exist only if the transaction commits. */
export type Enqueue<Payload> = (tx: Tx, ...payloads: Payload[]) => Promise<void>;

/** Durable jobs through graphile-worker. Each kind has its own workers, so a slow kind delays no other. */
@Injectable()
export class JobQueue implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly kinds: Array<JobKind<unknown>> = [];
  private readonly workers: Workers[] = [];
  private pool?: pg.Pool;

  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {}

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
    const utilities = await makeWorkerUtils({ pgPool: this.pool, logger: queueLogger(this.log) });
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
    for (const kind of this.kinds) {
      const workers = new Workers(kind, this.pool, this.log);
      await workers.start();
      this.workers.push(workers);
    }
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.workers.map((workers) => workers.stop()));
    await this.pool?.end();
  }
}
