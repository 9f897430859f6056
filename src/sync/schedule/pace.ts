import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import pLimit, { type LimitFunction } from 'p-limit';
import { Settings } from '../../platform/config/settings.js';

const STARTING_AT_ONCE = 16;
/** A sync that has no reply by then is waiting on its site, which costs this process nothing. */
const START_LASTS_MS = 15;

/** Runs the part of a sync that needs the processor and the database, once it is that sync's turn. */
export type InTurn = <Result>(work: () => Promise<Result>) => Promise<Result>;

/**
 * Starts scheduled syncs no faster than their replies are stored. Hundreds may thus wait on slow sites without holding
 * up the others, while quick replies neither pile up in memory nor take every connection from the API.
 */
@Injectable()
export class Pace {
  private readonly starting = pLimit(STARTING_AT_ONCE);
  private readonly storing: LimitFunction;

  constructor({ env }: Settings) {
    this.storing = pLimit(Math.ceil(env.COPPER_DATABASE_POOL_SIZE / 2));
  }

  async run<Result>(sync: (inTurn: InTurn) => Promise<Result>): Promise<Result> {
    const { result } = await this.starting(async () => {
      // Behind every reply that is already waiting.
      await this.storing(() => null);
      const result = sync(this.storing);
      await Promise.race([result.catch(() => null), sleep(START_LASTS_MS)]);
      return { result };
    });
    return result;
  }
}
