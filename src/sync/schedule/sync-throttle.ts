import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import pLimit, { type LimitFunction } from 'p-limit';
import { Settings } from '../../platform/config/settings.js';

const SYNCS_PER_BATCH = 32;
/** A sync that has no reply after this long is waiting for its site, which costs this process nothing. */
const QUICK_REPLY_MS = 5;

/** Runs the steps of a sync that need the database, once a slot for them is free. */
export type Throttle = <Result>(work: () => Promise<Result>) => Promise<Result>;

/**
 * Starts scheduled syncs no faster than their replies are stored. Hundreds can wait for slow sites without delaying the
 * others, while quick replies neither pile up in memory nor take every database connection from the API.
 */
@Injectable()
export class SyncThrottle {
  readonly throttle: LimitFunction;

  constructor({ env }: Settings) {
    this.throttle = pLimit(Math.ceil(env.COPPER_DATABASE_POOL_SIZE / 2));
  }

  /**
   * Resolves, with the size of the next batch, once at most half a batch of replies is waiting to be stored. Those keep
   * the database busy while the next batch is fetched.
   */
  async whenReady(): Promise<number> {
    do await sleep(QUICK_REPLY_MS);
    while (this.throttle.pendingCount > SYNCS_PER_BATCH / 2);
    return SYNCS_PER_BATCH;
  }
}
