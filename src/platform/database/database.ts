import assert from 'node:assert';
import { AsyncLocalStorage } from 'node:async_hooks';
import { Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import type pg from 'pg';
import { DAY, SECOND } from '../clock.js';
import { KeyedSemaphore } from '../concurrency/keyed-semaphore.js';
import { Settings } from '../config/settings.js';
import { tooManyRequests } from '../http/problem.js';
import { AppLogger } from '../logger.js';
import { connectionNameFor } from '../secrets/keyring.js';
import { routeDirectQueries, type SendStatement } from './direct-query.js';
import { createDriverAdapter, sendThroughPool } from './driver-adapter.js';
import { Prisma, PrismaClient } from './generated/client.js';
import { createPool } from './pool.js';

export { Prisma };
export type * as Row from './generated/client.js';
export type Tx = Prisma.TransactionClient;

const MAX_WAIT = 30 * SECOND;

interface CommitHooks {
  before: Array<() => Promise<void>>;
  last: Array<() => Promise<void>>;
  after: Array<() => void>;
}

/** The driver adapter sets `send` when Prisma starts the transaction, and `tx` is set once it has started. */
interface OpenTransaction {
  send?: SendStatement;
  tx?: Tx;
  hasEnded?: boolean;
}

@Injectable()
export class Database extends PrismaClient implements OnApplicationBootstrap, OnApplicationShutdown {
  /** For libraries that speak to `pg` themselves. */
  readonly pool: pg.Pool;
  private readonly hooks = new WeakMap<Tx, CommitHooks>();
  private readonly teamSlots: KeyedSemaphore;
  private readonly current: AsyncLocalStorage<OpenTransaction>;
  private openCount = 0;
  private idleTimer?: NodeJS.Timeout;

  constructor({ env }: Settings, log: AppLogger) {
    // One connection stays open, so that `copper secrets rotate` can see which keys each running server has.
    const options = { min: 1, application_name: connectionNameFor(env.COPPER_ENCRYPTION_KEYS) };
    const pool = createPool(env.DATABASE_URL, env.COPPER_DATABASE_POOL_SIZE, log, options);
    const current = new AsyncLocalStorage<OpenTransaction>();
    super({
      adapter: createDriverAdapter(pool, (send) => {
        const starting = current.getStore();
        if (starting) starting.send ??= send;
      }),
      errorFormat: 'minimal',
      // Deleting a large team can take minutes. Postgres itself ends a transaction that goes idle (see pool.ts).
      transactionOptions: { maxWait: MAX_WAIT, timeout: DAY },
    });
    this.pool = pool;
    this.current = current;
    this.teamSlots = new KeyedSemaphore(Math.max(1, Math.floor(0.4 * env.COPPER_DATABASE_POOL_SIZE)));
    routeDirectQueries(this, sendThroughPool(pool));
  }

  /** Runs `work` in a transaction, or in the one that a caller up the stack has opened. */
  async transaction<Result>(work: (tx: Tx) => Promise<Result>): Promise<Result> {
    const outer = this.current.getStore();
    if (outer?.hasEnded) throw new Error('The transaction that this work belongs to has ended.');
    if (outer?.tx) return work(outer.tx);
    const hooks: CommitHooks = { before: [], last: [], after: [] };
    const open: OpenTransaction = {};
    const committed = await this.withContext(open, () =>
      this.$transaction(async (tx) => {
        assert(open.send);
        const endDirectQueries = routeDirectQueries(tx, open.send);
        open.tx = tx;
        this.hooks.set(tx, hooks);
        try {
          const result = await work(tx);
          for (let step; (step = hooks.before.shift() ?? hooks.last.shift());) await step();
          return result;
        } finally {
          // The connection goes back to the pool, where a late query would land in someone else's transaction.
          endDirectQueries();
          // Timers keep their async context, and Prisma keeps those of its last 100 transactions. Through `tx` they
          // would keep all that listeners have gathered.
          Object.assign(open, { tx: undefined, send: undefined, hasEnded: true });
        }
      }),
    );
    for (const step of hooks.after) step();
    return committed;
  }

  /** Following async context slows down every promise in the process, so it is turned off while there are no transactions. */
  private async withContext<Result>(open: OpenTransaction, work: () => Promise<Result>): Promise<Result> {
    this.openCount += 1;
    try {
      return await this.current.run(open, work);
    } finally {
      this.openCount -= 1;
      this.idleTimer ??= setTimeout(() => this.openCount === 0 && this.current.disable(), SECOND).unref();
      this.idleTimer.refresh();
    }
  }

  /**
   * Like `transaction`, for work that may wait for one of the team's locks. A team gets only some of the connections, so
   * the edits that queue behind its own long import cannot leave other teams without one.
   */
  async teamTransaction<Result>(
    { teamId }: { teamId: string },
    work: (tx: Tx) => Promise<Result>,
  ): Promise<Result> {
    if (this.current.getStore()?.tx) return this.transaction(work);
    const release = await this.teamSlots.take(teamId, MAX_WAIT);
    if (!release) throw tooManyRequests("Too many of this team's changes are under way.", MAX_WAIT / SECOND);
    return this.transaction(work).finally(release);
  }

  /** Runs `work` in a transaction that only reads, and that sees the database as it is at one moment. */
  readSnapshot<Result>(work: (tx: Tx) => Promise<Result>): Promise<Result> {
    return this.transaction(async (tx) => {
      await tx.$executeRaw`SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY`;
      return work(tx);
    });
  }

  /** Runs `step` as the last part of `tx`, for work that needs to see all that the transaction did. */
  beforeCommit(tx: Tx, step: () => Promise<void>): void {
    this.hooksOf(tx).before.push(step);
  }

  /** Like `beforeCommit`, for a step that needs to see what those steps did too. */
  lastBeforeCommit(tx: Tx, step: () => Promise<void>): void {
    this.hooksOf(tx).last.push(step);
  }

  private hooksOf(tx: Tx): CommitHooks {
    const hooks = this.hooks.get(tx);
    if (!hooks) throw new Error('This needs a transaction from Database.transaction.');
    return hooks;
  }

  /** Runs `step` after `tx` has committed. A crash can prevent that, so use it only for what may be skipped. */
  afterCommit(tx: Tx, step: () => void): void {
    const hooks = this.hooks.get(tx);
    if (hooks) hooks.after.push(step);
    else step();
  }

  /** Throws if Postgres cannot be reached. */
  async ping(): Promise<void> {
    await this.$executeRaw`SELECT 1`;
  }

  onApplicationBootstrap(): Promise<void> {
    return this.ping();
  }

  async onApplicationShutdown(): Promise<void> {
    await this.$disconnect();
    // Until it is disabled, it slows down every promise in the process, also those of the next application in a test.
    this.current.disable();
  }
}
