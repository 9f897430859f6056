import { Injectable } from '@nestjs/common';
import { ReadFailure } from '../../format/failure.js';
import { MIB } from '../../format/limits.js';
import { FairSemaphore } from '../../platform/concurrency/fair-semaphore.js';
import { Settings } from '../../platform/config/settings.js';
import { MetricsService } from '../../platform/metrics/metrics.service.js';
import { type Spool, SPOOL_MEMORY } from '../../platform/spool.js';
import { TaskLimitExceeded } from '../../platform/workers/task.js';
import { WorkerPool } from '../../platform/workers/worker-pool.js';
import type { ReadingTask } from './reading.tasks.js';

const BUDGET_PER_THREAD = 16 * MIB;
/** A large reply counts as at least this much, so that one team cannot fill every slot for storing replies. */
const MIN_WEIGHT = 5 * MIB;

export interface ReplyInFlight {
  teamId: string;
  body: Spool;
  /** Ends the wait for memory or a thread. */
  signal?: AbortSignal;
}

/**
 * Parses replies within one byte budget for the whole process. A large reply waits in its temporary file until its
 * team's turn, and counts against the budget until its content has been stored.
 */
@Injectable()
export class ReplyParser {
  private readonly budget: FairSemaphore;

  constructor(
    private readonly workers: WorkerPool,
    { env }: Settings,
    metrics: MetricsService,
  ) {
    const bytes = env.COPPER_WORKER_THREADS * BUDGET_PER_THREAD;
    this.budget = new FairSemaphore(bytes, BUDGET_PER_THREAD);
    metrics.gauge(
      'sync_replies_waiting',
      'Large replies that wait for memory',
      () => this.budget.waitingCount,
    );
  }

  /** Calls `use` with what the task has read, or throws a `ReadFailure`. */
  parse<Input, Value, Result>(
    task: ReadingTask<Input, Value>,
    input: Input,
    reply: ReplyInFlight,
    use: (value: Value) => Promise<Result>,
  ): Promise<Result> {
    const { teamId, body, signal } = reply;
    const work = async () => use(await this.run(task, input, reply));
    if (body.size <= SPOOL_MEMORY) return work();
    return this.budget.hold(teamId, work, { weight: Math.max(body.size, MIN_WEIGHT), signal });
  }

  private async run<Input, Value>(
    task: ReadingTask<Input, Value>,
    input: Input,
    { teamId, body, signal }: ReplyInFlight,
  ): Promise<Value> {
    const bytes = await body.read();
    const options = { teamId, signal, bytes: bytes.length, transfer: [bytes.buffer] };
    const attempt = await this.workers.run(task, { ...input, bytes }, options).catch((error: unknown) => {
      if (!(error instanceof TaskLimitExceeded)) throw error;
      throw new ReadFailure(
        'too_large',
        `Reading the reply needs ${error.reason}. Make it smaller or simpler.`,
      );
    });
    if ('failure' in attempt) throw new ReadFailure(attempt.failure.code, attempt.failure.message);
    return attempt.value;
  }
}
