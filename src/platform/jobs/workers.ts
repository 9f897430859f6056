import { once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger, run, type Runner, type Task } from 'graphile-worker';
import type pg from 'pg';
import { SECOND } from '../clock.js';
import type { Log } from '../logger.js';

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
  /** `signal` aborts when the workers are stopping. */
  run(payload: Payload, signal: AbortSignal): Promise<void>;
}

const GRACE_FOR_JOBS = 2 * SECOND;
const TIME_TO_RECORD_OUTCOMES = 2 * SECOND;
const PAUSE_BEFORE_RESTART = SECOND;
const FETCHED_AT_ONCE = 100;

export const queueLogger = (log: Log): Logger =>
  new Logger(() => (level: string, message) => {
    // It advises a connection and a fetched job for each worker, but most of ours wait on the network.
    const matters = level === 'error' || (level === 'warning' && !/maxPoolSize|batch size/.test(message));
    if (matters) log.warn({ component: 'jobs' }, message);
  });

/**
 * One kind's workers. graphile-worker stops for good when it cannot record how a job ended, as while Postgres restarts,
 * so they are started again.
 */
export class Workers {
  private readonly jobs = new Set<Promise<void>>();
  private readonly stopping = new AbortController();
  private supervising?: Promise<void>;

  constructor(
    private readonly kind: JobKind<unknown>,
    private readonly pool: pg.Pool,
    private readonly log: Log,
  ) {}

  async start(): Promise<void> {
    this.supervising = this.supervise(await this.startRunner());
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.supervising;
  }

  private async supervise(first: Runner): Promise<void> {
    const { signal } = this.stopping;
    for (let runner: Runner | null = first; ;) {
      if (runner) {
        await once(runner.events, 'pool:gracefulShutdown', { signal }).catch(() => null);
        await this.stopRunner(runner);
      }
      await sleep(PAUSE_BEFORE_RESTART, null, { signal }).catch(() => null);
      if (signal.aborted) return;
      runner = await this.startRunner().catch((err: unknown) => {
        this.log.warn({ err }, `could not start the ${this.kind.name} workers again`);
        return null;
      });
    }
  }

  /** After several failures to record outcomes, the runner's promise never settles. */
  private async stopRunner(runner: Runner): Promise<void> {
    await Promise.race([
      Promise.allSettled([runner.stop(), runner.promise]),
      Promise.allSettled(this.jobs).then(() => sleep(TIME_TO_RECORD_OUTCOMES, null, { ref: false })),
    ]);
  }

  private startRunner(): Promise<Runner> {
    const { name, concurrency } = this.kind;
    const task: Task = (payload, { abortSignal }) => {
      // All of a kind's jobs share the signal.
      setMaxListeners(0, abortSignal);
      const job = this.kind.run(payload, abortSignal).finally(() => this.jobs.delete(job));
      this.jobs.add(job);
      return job;
    };
    return run({
      pgPool: this.pool,
      logger: queueLogger(this.log),
      taskList: { [name]: task },
      parsedCronItems: [],
      concurrency,
      noHandleSignals: true,
      gracefulShutdownAbortTimeout: GRACE_FOR_JOBS,
      preset: {
        worker: {
          // With a local queue one query fetches for all workers, instead of each polling on its own.
          ...(concurrency > 1 && { localQueue: { size: Math.min(concurrency, FETCHED_AT_ONCE) } }),
          // Only batched outcomes are awaited at shutdown, and only their errors are caught.
          completeJobBatchDelay: 100,
          failJobBatchDelay: 0,
        },
      },
    });
  }
}
