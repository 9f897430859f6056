import { setMaxListeners } from 'node:events';
import { NIL } from 'uuid';
import { Clock, addMs, SECOND } from '../clock.js';
import { AppLogger } from '../logger.js';
import { type DueWork, WORK_PRIORITIES, type WorkPriority } from './due-work.js';
import { type ClaimedLease, DueWorkStore, type TeamShare } from './due-work.store.js';
import { JobRunner } from './job-runner.js';

const MAX_ROWS_PER_CLAIM = 100;
/** How long running jobs get to finish when the process stops, before their signal aborts. */
const SHUTDOWN_GRACE = 2 * SECOND;

interface RunningJob {
  teamId: string;
  /** The index of its priority, so lower is more urgent. */
  rank: number;
}

/**
 * Claims the due rows of one table and starts their jobs. It claims only what it can start at once, so a backlog stays
 * in the table, where other processes can take it and where more urgent work can overtake it. Teams take turns.
 */
export class Poller<Row> {
  private readonly running = new Map<Promise<void>, RunningJob>();
  private readonly lastServedTeam = new Map<WorkPriority, string>();
  private readonly stopping = new AbortController();
  private timer?: NodeJS.Timeout;
  private claiming?: Promise<void>;
  private shouldClaim = false;
  /** A limit on concurrency held the last claim back, so the next is made as soon as a job ends. */
  private isAtLimit = false;

  constructor(
    private readonly work: DueWork<Row>,
    private readonly store: DueWorkStore<Row>,
    private readonly runner: JobRunner<Row>,
    private readonly clock: Clock,
    private readonly log: AppLogger,
  ) {
    // Every job listens to this one signal.
    setMaxListeners(0, this.stopping.signal);
  }

  get runningCount(): number {
    return this.running.size;
  }

  start(): void {
    this.timer = setInterval(() => this.poll(), this.work.pollMs ?? SECOND);
    this.poll();
  }

  /** Looks for due rows now. It does nothing unless the poller has been started. */
  poll(): void {
    if (!this.timer) return;
    this.shouldClaim = true;
    this.claiming ??= this.claimUntilIdle();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    const grace = setTimeout(() => this.stopping.abort(), SHUTDOWN_GRACE);
    await this.claiming;
    await Promise.all(this.running.keys());
    clearTimeout(grace);
  }

  private async claimUntilIdle(): Promise<void> {
    const priorities = this.work.table.priorityColumn ? WORK_PRIORITIES : (['normal'] as const);
    try {
      while (this.shouldClaim && this.timer) {
        const limit = (await this.work.whenReady?.()) ?? MAX_ROWS_PER_CLAIM;
        this.shouldClaim = false;
        this.isAtLimit = false;
        for (const priority of priorities) await this.claim(priority, limit);
      }
    } catch (err) {
      this.log.warn({ err, kind: this.work.kind }, 'could not look for due work');
    } finally {
      this.claiming = undefined;
    }
  }

  private async claim(priority: WorkPriority, limit: number): Promise<void> {
    const rank = WORK_PRIORITIES.indexOf(priority);
    const shares = await this.shareFreeSlots(priority, rank, limit);
    const lastShare = shares.at(-1);
    if (!lastShare || !this.timer) return;
    this.lastServedTeam.set(priority, lastShare.teamId);

    const now = this.clock.now();
    const leases = await this.store.claim(priority, now, shares, addMs(now, this.work.leaseMs));
    for (const lease of leases) this.startJob(lease, rank);
    // A team that has used its whole share may have more.
    const claimed = countByTeam(leases);
    if (shares.some(({ teamId, count }) => claimed.get(teamId) === count)) this.shouldClaim = true;
  }

  /** Divides the free slots evenly between the teams whose turn it is. */
  private async shareFreeSlots(priority: WorkPriority, rank: number, limit: number): Promise<TeamShare[]> {
    const { concurrency, teamConcurrency = concurrency } = this.work;
    // Jobs of a lower priority are not counted, so they can never keep this priority waiting.
    const rivals = [...this.running.values()].filter((job) => job.rank <= rank);
    const freeSlots = Math.min(concurrency - rivals.length, limit);
    const runningByTeam = countByTeam(rivals);
    const fullTeams = [...runningByTeam].flatMap(([teamId, count]) =>
      count >= teamConcurrency ? [teamId] : [],
    );
    if (freeSlots <= 0 || fullTeams.length > 0) this.isAtLimit = true;
    if (freeSlots <= 0) return [];

    const teamIds = await this.store.findWaitingTeams(priority, this.clock.now(), {
      afterTeamId: this.lastServedTeam.get(priority) ?? NIL,
      except: fullTeams,
      limit: freeSlots,
    });
    const evenShare = Math.floor(freeSlots / teamIds.length);
    return teamIds.map((teamId) => ({
      teamId,
      count: Math.min(evenShare, teamConcurrency - (runningByTeam.get(teamId) ?? 0)),
    }));
  }

  private startJob(lease: ClaimedLease<Row>, rank: number): void {
    const job = this.runner.run(lease, this.stopping.signal).then(() => {
      this.running.delete(job);
      if (this.isAtLimit) this.poll();
    });
    this.running.set(job, { teamId: lease.teamId, rank });
  }
}

function countByTeam(entries: Array<{ teamId: string }>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { teamId } of entries) counts.set(teamId, (counts.get(teamId) ?? 0) + 1);
  return counts;
}
