import { Clock, HOUR, MINUTE } from '../clock.js';
import { AppLogger } from '../logger.js';
import type { DueWork, JobResult } from './due-work.js';
import { type ClaimedLease, DueWorkStore } from './due-work.store.js';
import { LeaseKeeper } from './lease-keeper.js';
import { exponentialBackoff, retryAt } from './retry-policy.js';

export type JobOutcome = 'done' | 'postponed' | 'failed' | 'interrupted';

const DEFAULT_RETRY_DELAY = exponentialBackoff(MINUTE, 2, HOUR);

/** Runs a handler on a leased row, and then releases the lease as the result calls for. */
export class JobRunner<Row> {
  readonly leases: LeaseKeeper<Row>;

  constructor(
    private readonly work: DueWork<Row>,
    private readonly store: DueWorkStore<Row>,
    private readonly clock: Clock,
    private readonly log: AppLogger,
    private readonly onOutcome: (outcome: JobOutcome) => void,
  ) {
    this.leases = new LeaseKeeper(work, store, clock, log);
  }

  /** Never rejects. */
  async run(lease: ClaimedLease<Row>, signal: AbortSignal): Promise<void> {
    const { outcome, isReleased, postponeUntil } = await this.runHandler(lease, signal);
    this.onOutcome(outcome);
    if (isReleased) return;
    try {
      await this.store.release(lease, { until: postponeUntil, hasFailed: outcome === 'failed' });
    } catch (err) {
      this.log.warn(
        { err, kind: this.work.kind, id: lease.id },
        'could not release a lease, which will now expire',
      );
    }
  }

  private async runHandler(
    lease: ClaimedLease<Row>,
    signal: AbortSignal,
  ): Promise<JobResult & { outcome: JobOutcome }> {
    const { kind, retryDelay = DEFAULT_RETRY_DELAY } = this.work;
    try {
      const result = (await this.leases.keep(lease, () => this.work.run({ ...lease, signal }))) ?? {};
      const isPostponed = result.postponeUntil !== undefined && result.postponeUntil > this.clock.now();
      return { ...result, outcome: isPostponed ? 'postponed' : 'done' };
    } catch (err) {
      if (signal.aborted) return { outcome: 'interrupted' };
      const postponeUntil = retryAt(this.clock.now(), retryDelay(lease.failures + 1));
      this.log.warn(
        { err, kind, id: lease.id, retryAt: postponeUntil },
        'a job failed, and will be tried again',
      );
      return { outcome: 'failed', postponeUntil };
    }
  }
}
