import { AsyncLocalStorage } from 'node:async_hooks';
import { Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { PrismaPg } from '@prisma/adapter-pg';
import type pg from 'pg';
import { DAY, SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { AppLogger } from '../logger.js';
import { connectionNameFor } from '../secrets/keyring.js';
import { Prisma, PrismaClient } from './generated/client.js';
import { createPool } from './pool.js';
import { statementNameOf } from './prepared-statements.js';

export { Prisma };
export type * as Row from './generated/client.js';
export type Tx = Prisma.TransactionClient;

interface CommitHooks {
  before: Array<() => Promise<void>>;
  after: Array<() => void>;
}

@Injectable()
export class Database extends PrismaClient implements OnApplicationBootstrap, OnApplicationShutdown {
  /** For libraries that speak to `pg` themselves. */
  readonly pool: pg.Pool;
  private readonly hooks = new WeakMap<Tx, CommitHooks>();
  private readonly current = new AsyncLocalStorage<Tx>();

  constructor({ env }: Settings, log: AppLogger) {
    // One connection stays open, so that `copper secrets rotate` can see which keys each running server has.
    const options = { min: 1, application_name: connectionNameFor(env.COPPER_ENCRYPTION_KEYS) };
    const pool = createPool(env.DATABASE_URL, env.COPPER_DATABASE_POOL_SIZE, log, options);
    super({
      adapter: new PrismaPg(pool, {
        disposeExternalPool: true,
        statementNameGenerator: ({ sql }) => statementNameOf(sql),
      }),
      errorFormat: 'minimal',
      // Deleting a large team can take minutes. Postgres itself ends a transaction that goes idle (see pool.ts).
      transactionOptions: { maxWait: 30 * SECOND, timeout: DAY },
    });
    this.pool = pool;
  }

  /**
   * Sends a statement straight to `pg`, outside any transaction. It skips the conversions of `$queryRaw`, and is only
   * for reads that `npm run bench` measures. Values follow pg's rules: a date needs `to_char`, and a bigint is text.
   */
  async queryDirect<Row>({ text, values }: Prisma.Sql): Promise<Row[]> {
    return (await this.pool.query({ name: statementNameOf(text), text, values })).rows as Row[];
  }

  /** Runs `work` in a transaction, or in the one that a caller up the stack has opened. */
  async transaction<Result>(work: (tx: Tx) => Promise<Result>): Promise<Result> {
    const open = this.current.getStore();
    if (open) return work(open);
    const hooks: CommitHooks = { before: [], after: [] };
    const committed = await this.$transaction((tx) =>
      this.current.run(tx, async () => {
        this.hooks.set(tx, hooks);
        const result = await work(tx);
        for (const step of hooks.before) await step();
        return result;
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
