import assert from 'node:assert';
import { AsyncLocalStorage } from 'node:async_hooks';
import { Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import type pg from 'pg';
import { DAY, SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { AppLogger } from '../logger.js';
import { connectionNameFor } from '../secrets/keyring.js';
import { routeDirectQueries, type SendStatement } from './direct-query.js';
import { createDriverAdapter, sendThroughPool } from './driver-adapter.js';
import { Prisma, PrismaClient } from './generated/client.js';
import { createPool } from './pool.js';

export { Prisma };
export type * as Row from './generated/client.js';
export type Tx = Prisma.TransactionClient;

interface CommitHooks {
  before: Array<() => Promise<void>>;
  after: Array<() => void>;
}

/** The driver adapter sets `send` when Prisma starts the transaction, and `tx` is set once it has started. */
interface OpenTransaction {
  send?: SendStatement;
  tx?: Tx;
}

@Injectable()
export class Database extends PrismaClient implements OnApplicationBootstrap, OnApplicationShutdown {
  /** For libraries that speak to `pg` themselves. */
  readonly pool: pg.Pool;
  private readonly hooks = new WeakMap<Tx, CommitHooks>();
  private readonly current: AsyncLocalStorage<OpenTransaction>;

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
      transactionOptions: { maxWait: 30 * SECOND, timeout: DAY },
    });
    this.pool = pool;
    this.current = current;
    routeDirectQueries(this, sendThroughPool(pool));
  }

  /** Runs `work` in a transaction, or in the one that a caller up the stack has opened. */
  async transaction<Result>(work: (tx: Tx) => Promise<Result>): Promise<Result> {
    const outer = this.current.getStore()?.tx;
    if (outer) return work(outer);
    const hooks: CommitHooks = { before: [], after: [] };
    const open: OpenTransaction = {};
    const committed = await this.current.run(open, () =>
      this.$transaction(async (tx) => {
        assert(open.send);
        const endDirectQueries = routeDirectQueries(tx, open.send);
        open.tx = tx;
        this.hooks.set(tx, hooks);
        try {
          const result = await work(tx);
          for (const step of hooks.before) await step();
          return result;
        } finally {
          // The connection goes back to the pool, where a late query would land in someone else's transaction.
          endDirectQueries();
        }
      }),
    );
    for (const step of hooks.after) step();
    return committed;
  }

  /** Runs `step` as the last part of `tx`, for work that needs to see all that the transaction did. */
  beforeCommit(tx: Tx, step: () => Promise<void>): void {
    const hooks = this.hooks.get(tx);
    if (!hooks) throw new Error('This needs a transaction from Database.transaction.');
    hooks.before.push(step);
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
