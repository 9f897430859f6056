import { Injectable } from '@nestjs/common';
import { SECOND } from '../clock.js';
import { FairSemaphore } from '../concurrency/fair-semaphore.js';
import { KeyedSemaphore, type Release } from '../concurrency/keyed-semaphore.js';
import { Settings } from '../config/settings.js';
import { tooManyRequests } from '../http/problem.js';

const TRANSFERS_PER_TEAM = 3;
const MAX_WAIT = 30 * SECOND;

/** Bounds what imports and exports take in this process: temporary files, memory and database connections. */
@Injectable()
export class TransferLimiter {
  private readonly transfers = new KeyedSemaphore(TRANSFERS_PER_TEAM);
  private readonly processing: FairSemaphore;

  constructor({ env }: Settings) {
    this.processing = new FairSemaphore(Math.max(1, Math.floor(env.COPPER_DATABASE_POOL_SIZE / 3)), 1);
  }

  /** For the whole of a transfer, which lasts as long as its client takes. It limits only the client's own team. */
  async admit(teamId: string): Promise<Release> {
    const release = await this.transfers.take(teamId, MAX_WAIT);
    if (release) return release;
    throw tooManyRequests(
      `A team may run ${TRANSFERS_PER_TEAM} imports and exports at once. Try again when one has ended.`,
      MAX_WAIT / SECOND,
    );
  }

  /** For the part of a transfer that Copper does at its own speed. It must never wait for the client. */
  process<Result>(teamId: string, work: () => Promise<Result>): Promise<Result> {
    return this.processing.hold(teamId, work);
  }
}
