import { addMs, type Clock } from '../clock.js';
import type { AppLogger } from '../logger.js';
import type { DueWork, Lease } from './due-work.js';
import type { DueWorkStore } from './due-work.store.js';

const RENEWALS_PER_LEASE = 5;

/**
 * Renews the leases of running jobs. If this process crashes or freezes, the renewals stop and the leases expire. One
 * statement renews them all, because one for each would take every connection when many jobs have started together.
 */
export class LeaseKeeper<Row> {
  /** With whether each has seen a round of renewals. Most jobs end before their second, and are never renewed. */
  private readonly leases = new Map<Lease, boolean>();
  private timer?: NodeJS.Timeout;
  private isRenewing = false;

  constructor(
    private readonly work: Pick<DueWork<Row>, 'kind' | 'leaseMs'>,
    private readonly store: DueWorkStore<Row>,
    private readonly clock: Clock,
    private readonly log: AppLogger,
  ) {}

  async keep<Result>(lease: Lease, job: () => Promise<Result>): Promise<Result> {
    if (this.leases.size === 0)
      this.timer = setInterval(() => void this.renew(), this.work.leaseMs / RENEWALS_PER_LEASE);
    this.leases.set(lease, false);
    try {
      return await job();
    } finally {
      this.leases.delete(lease);
      if (this.leases.size === 0) clearInterval(this.timer);
    }
  }

  private async renew(): Promise<void> {
    const due = [...this.leases].flatMap(([lease, hasSeenRound]) => (hasSeenRound ? [lease] : []));
    for (const lease of this.leases.keys()) this.leases.set(lease, true);
    if (due.length === 0 || this.isRenewing) return;

    const { kind, leaseMs } = this.work;
    const now = this.clock.now();
    this.isRenewing = true;
    try {
      await this.store.extend(due, now, addMs(now, leaseMs));
    } catch (err) {
      this.log.warn({ err, kind }, 'could not renew the leases of running jobs');
    } finally {
      this.isRenewing = false;
    }
  }
}
