import assert from 'node:assert';
import { AsyncLocalStorage } from 'node:async_hooks';
import { Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { PrismaPg } from '@prisma/adapter-pg';
import type pg from 'pg';
import { DAY, SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { Log } from '../logger.js';
import { connectionNameFor } from '../secrets/keyring.js';
import { connect } from './direct.js';
import { Prisma, PrismaClient } from './generated/client.js';
import { createPool, onLoan } from './pool.js';

export { Prisma };
export type * as Row from './generated/client.js';
export type Tx = Prisma.TransactionClient;

interface CommitHooks {
  before: Array<() => Promise<void>>;
  after: Array<() => void>;
}

interface Transaction {
  connection?: pg.PoolClient;
  tx?: Tx;
}

@Injectable()
export class Database extends PrismaClient implements OnApplicationBootstrap, OnApplicationShutdown {
  /** For libraries that speak to `pg` themselves. */
  readonly pool: pg.Pool;
  private readonly hooks = new WeakMap<Tx, CommitHooks>();
  private readonly current = new AsyncLocalStorage<Transaction>();

  constructor({ env }: Settings, log: Log) {
    // One connection stays open, so that `copper secrets rotate` can see which keys each running server has.
    const options = { min: 1, application_name: connectionNameFor(env.COPPER_ENCRYPTION_KEYS) };
    const pool = createPool(env.DATABASE_URL, env.COPPER_DATABASE_POOL_SIZE, log, options);
    super({
      adapter: new PrismaPg(pool, { disposeExternalPool: true }),
      errorFormat: 'minimal',
      // Prisma's timeout would hand a connection back while direct statements still go to it. Postgres has its own.
      transactionOptions: { maxWait: 30 * SECOND, timeout: DAY },
    });
    this.pool = pool;
    connect(this, pool);
    // The first connection that Prisma asks for in a transaction's context is the one that it runs it on.
    onLoan(pool, (connection) => {
      const transaction = this.current.getStore();
      if (transaction) transaction.connection ??= connection;
    });
  }

  /** Runs `work` in a transaction, or in the one that a caller up the stack has opened. */
  async transaction<Result>(work: (tx: Tx) => Promise<Result>): Promise<Result> {
    const open = this.current.getStore()?.tx;
    if (open) return work(open);
    const hooks: CommitHooks = { before: [], after: [] };
    const transaction: Transaction = {};
    const committed = await this.current.run(transaction, () =>
      this.$transaction(async (tx) => {
        assert(transaction.connection);
        const disconnect = connect(tx, transaction.connection);
        this.hooks.set((transaction.tx = tx), hooks);
        try {
          const result = await work(tx);
          for (const step of hooks.before) await step();
          return result;
        } finally {
          disconnect();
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

  /** Runs `step` once others can see what `tx` did. A crash can come between the two, so it must not matter much. */
  afterCommit(tx: Tx, step: () => void): void {
    const hooks = this.hooks.get(tx);
    if (hooks) hooks.after.push(step);
    else step();
  }

  async onApplicationBootstrap(): Promise<void> {
    await this.$executeRaw`SELECT 1`;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.$disconnect();
  }
}
