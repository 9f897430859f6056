import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Piscina } from 'piscina';
import type { Counter } from 'prom-client';
import { SECOND } from '../clock.js';
import { FairSemaphore } from '../concurrency/fair-semaphore.js';
import { yieldIfBusy } from '../concurrency/time-slices.js';
import { Settings } from '../config/settings.js';
import { AppLogger } from '../logger.js';
import { MetricsService } from '../metrics/metrics.service.js';
import { type PackedOutput, unpackOutput } from './packed-output.js';
import { type Task, TaskLimitExceeded } from './task.js';
import type { TaskMessage } from './worker.js';

const HEAP_MIB = 256;

export interface RunOptions {
  /** The team that the work is done for. */
  teamId: string;
  /** The size of the input. */
  bytes: number;
  /** Memory that is handed to the thread and not copied. The caller must not use it afterwards. */
  transfer?: ArrayBuffer[];
  /** Ends the wait for a thread. */
  signal?: AbortSignal;
}

/** Runs CPU-heavy tasks on a few threads. Teams take turns, and no team gets all of the threads. */
@Injectable()
export class WorkerPool implements OnApplicationShutdown {
  private readonly threads: Piscina<TaskMessage, PackedOutput>;
  private readonly turns: FairSemaphore;
  private readonly tasks: Counter<'task' | 'outcome'>;

  constructor(
    { env }: Settings,
    private readonly log: AppLogger,
    metrics: MetricsService,
  ) {
    const size = env.COPPER_WORKER_THREADS;
    this.turns = new FairSemaphore(size, size - 1);
    this.threads = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: size,
      idleTimeout: 30 * SECOND,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB, maxYoungGenerationSizeMb: 16 },
      // Requests and Postgres go first when the cores are busy.
      niceIncrement: 5,
      // A thread that blocks while it is idle cannot collect its garbage.
      atomics: 'disabled',
      recordTiming: false,
    });
    this.threads.on('error', (err) => log.error({ err }, 'a worker thread failed'));
    this.tasks = metrics.counter('worker_tasks_total', 'Tasks that ran on a worker thread', [
      'task',
      'outcome',
    ]);
    metrics.gauge(
      'worker_tasks_waiting',
      'Tasks that wait for a worker thread',
      () => this.turns.waitingCount,
    );
  }

  /** Throws `TaskLimitExceeded` if the task passes its deadline, which starts with its turn, or its memory limit. */
  async run<Input, Output>(task: Task<Input, Output>, input: Input, options: RunOptions): Promise<Output> {
    const { teamId, bytes, signal } = options;
    if (bytes <= task.inlineBytes) return yieldIfBusy().then(() => task.run(input));
    const packed = await this.turns.hold(teamId, () => this.runOnThread(task, input, options), { signal });
    return (await unpackOutput(packed)) as Output;
  }

  onApplicationShutdown(): Promise<void> {
    return this.threads.destroy();
  }

  private async runOnThread<Input, Output>(
    { module, name, deadlineMs }: Task<Input, Output>,
    input: Input,
    { teamId, transfer }: RunOptions,
  ): Promise<PackedOutput> {
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), deadlineMs);
    try {
      const output = await this.threads.run(
        { module, name, input },
        { signal: deadline.signal, transferList: transfer },
      );
      this.tasks.inc({ task: name, outcome: 'done' });
      return output;
    } catch (error) {
      const isOutOfMemory = (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
      const outcome = isOutOfMemory ? 'out_of_memory' : deadline.signal.aborted ? 'timeout' : 'failed';
      this.tasks.inc({ task: name, outcome });
      if (outcome === 'failed') throw error;
      this.log.warn({ task: name, teamId, outcome }, 'a task passed its limit, and was stopped');
      throw new TaskLimitExceeded(
        isOutOfMemory ? `more than ${HEAP_MIB} MiB of memory` : `more than ${deadlineMs / SECOND} s`,
      );
    } finally {
      clearTimeout(timer);
    }
  }
}
