import { AsyncLocalStorage } from 'node:async_hooks';
import { Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { PrismaPg } from '@prisma/adapter-pg';
import type pg from 'pg';
import { MINUTE, SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { Log } from '../logger.js';
import { connectionNameFor } from '../secrets/keyring.js';
import { Prisma, PrismaClient } from './generated/client.js';
import { createPool } from './pool.js';

export { Prisma };
export type * as Row from './generated/client.js';
export type Tx = Prisma.TransactionClient;

@Injectable()
export class Database extends PrismaClient implements OnApplicationBootstrap, OnApplicationShutdown {
  /** For libraries that speak to `pg` themselves. */
  readonly pool: pg.Pool;
  private readonly lastSteps = new WeakMap<Tx, Array<() => Promise<void>>>();
  private readonly openTransaction = new AsyncLocalStorage<Tx>();

  constructor({ env }: Settings, log: Log) {
    // One connection stays open, so that `copper secrets rotate` can see which keys each running server has.
    const options = { min: 1, application_name: connectionNameFor(env.COPPER_ENCRYPTION_KEYS) };
    const pool = createPool(env.DATABASE_URL, env.COPPER_DATABASE_POOL_SIZE, log, options);
    super({
      adapter: new PrismaPg(pool, { disposeExternalPool: true }),
      errorFormat: 'minimal',
      transactionOptions: { maxWait: 30 * SECOND, timeout: 2 * MINUTE },
    });
    this.pool = pool;
  }

  /** Runs `work` in a transaction, or in the one that a caller up the stack has opened. */
  transaction<Result>(work: (tx: Tx) => Promise<Result>): Promise<Result> {
    const open = this.openTransaction.getStore();
    if (open) return work(open);
    return this.$transaction((tx) =>
      this.openTransaction.run(tx, async () => {
        const lastSteps: Array<() => Promise<void>> = [];
        this.lastSteps.set(tx, lastSteps);
        const result = await work(tx);
        for (const step of lastSteps) await step();
        return result;
      }),
    );
  }

  /** Runs `step` as the last part of `tx`, for work that needs to see all that the transaction did. */
  beforeCommit(tx: Tx, step: () => Promise<void>): void {
    const steps = this.lastSteps.get(tx);
    if (!steps) throw new Error('This needs a transaction from Database.transaction.');
    steps.push(step);
  }

  async onApplicationBootstrap(): Promise<void> {
    await this.$executeRaw`SELECT 1`;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.$disconnect();
  }
}
