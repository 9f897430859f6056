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
import { sha256 } from '../hash.js';
import { tooManyRequests } from '../http/problem.js';
import { Housekeeping } from '../jobs/housekeeping.js';

const REFUSALS = {
  passwordsByAddress: 'Too many wrong passwords for this address. Sign in with a mailed code, or wait.',
  signInsByIp: 'Too many sign-in attempts from this network.',
  invitationsByUser: 'Too many invitations in the last hour.',
  syncsByTeam: 'Too many syncs and tests for this team. The schedule is not affected.',
  requestsByCaller: 'Too many requests.',
  portalReadsByVisitor: 'Too many requests.',
  portalReadsByIp: 'Too many requests from this network.',
  portalWritesByVisitor: 'Too many requests.',
  portalWritesByIp: 'Too many requests from this network.',
  feedbackByVisitor: 'Too many messages.',
  feedbackByIp: 'Too many messages from this network.',
  subscriptionsByIp: 'Too many subscriptions from this network.',
  confirmationsByAddress: 'Too many mails to this address.',
};

export type Limit = keyof typeof REFUSALS;

const ROUTE_LIMIT = Symbol('route limit');

const KEY_OF_REQUEST = {
  signInsByIp: ({ ip }: FastifyRequest) => networkOf(ip),
  invitationsByUser: ({ caller }: FastifyRequest) => caller?.id ?? '',
  syncsByTeam: ({ scope }: FastifyRequest) => scope?.teamId ?? '',
};

/** Counts each call of a route, or of a controller's routes, once the guard has let it through. */
export const Limited = (limit: keyof typeof KEY_OF_REQUEST) => SetMetadata(ROUTE_LIMIT, limit);

@Injectable()
export class RateLimits {
  private readonly limiters: Record<Limit, RateLimiterAbstract> | null;

  constructor(
    private readonly reflector: Reflector,
    { env }: Settings,
    db: Database,
    housekeeping: Housekeeping,
  ) {
    const store = {
      storeClient: db.pool,
      storeType: 'pool',
      tableName: 'rate_limits',
      tableCreated: true,
      clearExpiredByTimeout: false,
    };
    const shared = (keyPrefix: string, points: number, minutes: number) =>
      new RateLimiterPostgres({ ...store, keyPrefix, points, duration: 60 * minutes });
    // In memory, so that reading costs no write. Each replica counts on its own.
    const local = (points: number) => new RateLimiterMemory({ points, duration: 60 });
    this.limiters =
      env.COPPER_RATE_LIMITS === 'off'
        ? null
        : {
            passwordsByAddress: shared('password', 10, 15),
            signInsByIp: shared('sign-in', 60, 15),
            invitationsByUser: shared('invitation', 50, 60),
            syncsByTeam: shared('sync', env.COPPER_SYNCS_PER_MINUTE, 1),
            requestsByCaller: local(env.COPPER_REQUESTS_PER_MINUTE),
            portalReadsByVisitor: local(100),
            portalReadsByIp: local(env.COPPER_PORTAL_READS_PER_MINUTE),
            portalWritesByVisitor: shared('portal-visitor', 100, 1),
            portalWritesByIp: shared('portal-ip', 300, 1),
            feedbackByVisitor: shared('feedback-visitor', 10, 1),
            feedbackByIp: shared('feedback-ip', 30, 1),
            subscriptionsByIp: shared('subscription', 20, 60),
            confirmationsByAddress: shared('confirmation', 5, 24 * 60),
          };
    housekeeping.register(
      'rate limits',
      async () => (await db.rateLimit.deleteMany({ where: { expire: { lt: Date.now() } } })).count,
    );
  }

  /** Counts one use, and throws a 429 past the limit. It uses a connection of its own: call it outside transactions. */
  async spend(limit: Limit, key: string): Promise<void> {
    const seconds = await this.secondsToWait(limit, key);
    if (seconds > 0) throw tooManyRequests(`${REFUSALS[limit]} Try again in ${seconds} s.`, seconds);
  }

  /** As `spend`, for a caller that must not let on. */
  async secondsToWait(limit: Limit, key: string): Promise<number> {
    try {
      const limiter = this.limiters?.[limit];
      await limiter?.consume(keyFor(limiter, key));
      return 0;
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      return Math.max(1, Math.ceil(refusal.msBeforeNext / SECOND));
    }
  }

  async spendForRoute(context: ExecutionContext): Promise<void> {
    const targets = [context.getHandler(), context.getClass()];
    const limit = this.reflector.getAllAndOverride<keyof typeof KEY_OF_REQUEST | undefined>(
      ROUTE_LIMIT,
      targets,
    );
    if (limit) await this.spend(limit, KEY_OF_REQUEST[limit](requestOf(context)));
  }

  async forget(limit: Limit, key: string): Promise<void> {
    const limiter = this.limiters?.[limit];
    await limiter?.delete(keyFor(limiter, key));
  }
}

/** Hashed for the table, so that it holds no addresses. */
const keyFor = (limiter: RateLimiterAbstract, key: string) =>
  limiter instanceof RateLimiterMemory ? key : sha256(key);

/** One IPv6 subscriber has a whole /64 to choose addresses from. */
export function networkOf(ip: string): string {
  if (isIPv4(ip)) return ip;
  if (!ipaddr.isValid(ip)) return 'unknown';
  const address = ipaddr.process(ip);
  return address.toByteArray().slice(0, 8).join('.');
}
