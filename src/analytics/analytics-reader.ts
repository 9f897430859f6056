import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../platform/access/scope.js';
import { SECOND } from '../platform/clock.js';
import { FairSemaphore } from '../platform/concurrency/fair-semaphore.js';
import { Settings } from '../platform/config/settings.js';
import { Database, type Tx } from '../platform/database/database.js';
import { postgresCodeOf } from '../platform/database/errors.js';
import { Problem, tooManyRequests } from '../platform/http/problem.js';
import { limitQueries } from './analytics.store.js';

const QUERY_CANCELED = '57014';

/** Runs the queries over events. Teams take turns, so that one team's slow queries never use up the connections. */
@Injectable()
export class AnalyticsReader {
  private readonly turns: FairSemaphore;
  private readonly seconds: number;

  constructor(
    private readonly db: Database,
    { env }: Settings,
  ) {
    const capacity = Math.max(2, Math.floor(0.3 * env.COPPER_DATABASE_POOL_SIZE));
    this.turns = new FairSemaphore(capacity, Math.min(2, capacity - 1));
    this.seconds = env.COPPER_ANALYTICS_QUERY_SECONDS;
  }

  /** All of `work` sees the events and their rollups as they are at one moment. */
  async read<Result>({ teamId }: SiteRef, work: (tx: Tx) => Promise<Result>): Promise<Result> {
    const signal = AbortSignal.timeout(this.seconds * SECOND);
    const limited = async (tx: Tx) => {
      await limitQueries(tx, this.seconds);
      return work(tx);
    };
    try {
      return await this.turns.hold(teamId, () => this.db.readSnapshot(limited), { signal });
    } catch (error) {
      if (signal.aborted && error === signal.reason)
        throw tooManyRequests('Too many queries over events are under way. Try again shortly.', this.seconds);
      if (postgresCodeOf(error) !== QUERY_CANCELED) throw error;
      throw new Problem(
        422,
        'query_too_slow',
        `This query takes more than ${this.seconds} s. Choose a shorter period.`,
      );
    }
  }
}
