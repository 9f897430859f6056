import { Injectable } from '@nestjs/common';
import { SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { tooManyRequests } from '../../platform/http/problem.js';
import { KeyedSemaphore } from '../../platform/concurrency/keyed-semaphore.js';

const MAX_WAIT_FOR_CALLER = 35 * SECOND;

export const BUSY = Symbol('busy');

/** Limits this process's concurrent requests to each host and for each team. */
@Injectable()
export class FetchLimiter {
  private readonly hosts: KeyedSemaphore;
  private readonly teams: KeyedSemaphore;

  constructor({ env }: Settings) {
    this.hosts = new KeyedSemaphore(env.COPPER_SYNC_HOST_CONCURRENCY);
    this.teams = new KeyedSemaphore(env.COPPER_SYNC_TEAM_CONCURRENCY);
  }

  async within<Result>(
    teamId: string,
    url: string,
    maxWaitMs: number,
    work: () => Promise<Result>,
  ): Promise<Result | typeof BUSY> {
    // The team's slot is taken first, so that waiting for a busy host delays only the team that uses it.
    const releaseTeam = await this.teams.take(teamId, maxWaitMs);
    const releaseHost = releaseTeam && (await this.hosts.take(new URL(url).host, maxWaitMs));
    try {
      return releaseHost ? await work() : BUSY;
    } finally {
      releaseHost?.();
      releaseTeam?.();
    }
  }

  /** For a request that a user is waiting for. It waits longer than any fetch can take, and then answers 429. */
  async forCaller<Result>(teamId: string, url: string, work: () => Promise<Result>): Promise<Result> {
    const result = await this.within(teamId, url, MAX_WAIT_FOR_CALLER, work);
    if (result === BUSY)
      throw tooManyRequests('Too many requests to this host, or for this team, are under way.', 30);
    return result;
  }
}
