import { isIPv4 } from 'node:net';
import { type ExecutionContext, Injectable, SetMetadata } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import ipaddr from 'ipaddr.js';
import {
  type RateLimiterAbstract,
  RateLimiterMemory,
  RateLimiterPostgres,
  RateLimiterRes,
} from 'rate-limiter-flexible';
import { requestOf } from '../access/access.js';
import { SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { Database } from '../database/database.js';
import { declarationsOf } from '../features/declarations.js';
import { sha256 } from '../hash.js';
import { tooManyRequests } from '../http/problem.js';
import { CleanupService } from '../cleanup/cleanup.service.js';
import { KeyedSemaphore } from '../concurrency/keyed-semaphore.js';

const RATE_LIMITS = declarationsOf('rateLimits');
export type RateLimitName = keyof typeof RATE_LIMITS;
type RouteLimit = {
  [Name in RateLimitName]: (typeof RATE_LIMITS)[Name] extends { per: string } ? Name : never;
}[RateLimitName];

const MAX_WAIT = 30 * SECOND;

const ROUTE_LIMIT = Symbol('route limit');

const KEY_OF_REQUEST = {
  network: ({ ip }: FastifyRequest) => networkOf(ip),
  caller: ({ caller }: FastifyRequest) => caller?.id ?? '',
  team: ({ scope }: FastifyRequest) => scope?.teamId ?? '',
};

/** Counts each call of a route, or of all a controller's routes, after the access guard has let it through. */
export const RateLimit = (limit: RouteLimit) => SetMetadata(ROUTE_LIMIT, limit);

@Injectable()
export class RateLimitService {
  /** Empty while rate limits are switched off. */
  private readonly limiters = new Map<string, RateLimiterAbstract>();
  /** Uses of one key wait for the same row. Waiting here leaves the connections to other teams. */
  private readonly turns = new KeyedSemaphore(1);

  constructor(
    private readonly reflector: Reflector,
    { env }: Settings,
    db: Database,
    cleanup: CleanupService,
  ) {
    cleanup.register(
      'rate limits',
      async () => (await db.rateLimit.deleteMany({ where: { expire: { lt: Date.now() } } })).count,
    );
    if (env.COPPER_RATE_LIMITS === 'off') return;

    const store = {
      storeClient: db.pool,
      storeType: 'pool',
      tableName: 'rate_limits',
      tableCreated: true,
      clearExpiredByTimeout: false,
    };
    for (const [name, limit] of Object.entries(RATE_LIMITS)) {
      const points = typeof limit.max === 'number' ? limit.max : env[limit.max];
      const options = { points, duration: 60 * limit.windowMinutes };
      this.limiters.set(
        name,
        'sharedAs' in limit
          ? new RateLimiterPostgres({ ...store, ...options, keyPrefix: limit.sharedAs })
          : new RateLimiterMemory(options),
      );
    }
  }

  /** Counts one use, and throws a 429 past the limit. It uses a connection of its own: call it outside transactions. */
  async consume(limit: RateLimitName, key: string): Promise<void> {
    const seconds = await this.secondsToWait(limit, key);
    if (seconds > 0)
      throw tooManyRequests(`${RATE_LIMITS[limit].message} Try again in ${seconds} s.`, seconds);
  }

  /**
   * Like `consume`, but returns the wait and does not throw, for routes that must not reveal that the limit was
   * reached.
   */
  async secondsToWait(limit: RateLimitName, key: string): Promise<number> {
    const limiter = this.limiters.get(limit);
    const release =
      limiter instanceof RateLimiterPostgres ? await this.turns.take(`${limit} ${key}`, MAX_WAIT) : undefined;
    if (release === null) return MAX_WAIT / SECOND;
    try {
      await limiter?.consume(keyFor(limiter, key));
      return 0;
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      return Math.max(1, Math.ceil(refusal.msBeforeNext / SECOND));
    } finally {
      release?.();
    }
  }

  async consumeForRoute(context: ExecutionContext): Promise<void> {
    const targets = [context.getHandler(), context.getClass()];
    const limit = this.reflector.getAllAndOverride<RouteLimit | undefined>(ROUTE_LIMIT, targets);
    if (limit) await this.consume(limit, KEY_OF_REQUEST[RATE_LIMITS[limit].per](requestOf(context)));
  }

  async reset(limit: RateLimitName, key: string): Promise<void> {
    const limiter = this.limiters.get(limit);
    await limiter?.delete(keyFor(limiter, key));
  }
}

/** Keys that are stored in Postgres are hashed, so that the table holds no email or IP addresses. */
const keyFor = (limiter: RateLimiterAbstract, key: string) =>
  limiter instanceof RateLimiterMemory ? key : sha256(key);

/** The key for limits by IP address. For IPv6 it is the /64, because one subscriber can use any address in it. */
export function networkOf(ip: string): string {
  if (isIPv4(ip)) return ip;
  if (!ipaddr.isValid(ip)) return 'unknown';
  const address = ipaddr.process(ip);
  return address.toByteArray().slice(0, 8).join('.');
}
