import {
  applyDecorators,
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  SetMetadata,
  UseGuards,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyReply } from 'fastify';
import { Access, requestOf } from '../../platform/access/access.js';
import { sha256 } from '../../platform/hash.js';
import { type RateLimitName, networkOf, RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { type PortalState, PortalStateService } from './portal-state.service.js';

export interface Visitor {
  id: string;
  /** What is stored in place of the id. It differs from site to site. */
  key: string;
}

/**
 * The context of a request to a portal. Public services take it as their first argument, as admin services take a
 * scope.
 */
export interface Visit {
  portal: PortalState;
  visitor: Visitor | null;
  network: string;
}

export type KnownVisit = Visit & { visitor: Visitor };

export const isKnown = (visit: Visit): visit is KnownVisit => visit.visitor !== null;

declare module 'fastify' {
  interface FastifyRequest {
    visit?: Visit;
  }
}

/** Returns the visitor's id. It throws if the route requires one and there is none. */
export type Identify = (reply: FastifyReply) => string | null;

const LIMITS = {
  read: ['portalReadsByVisitor', 'portalReadsByIp'],
  write: ['portalWritesByVisitor', 'portalWritesByIp'],
  feedback: ['feedbackByVisitor', 'feedbackByIp'],
} satisfies Record<string, [RateLimitName, RateLimitName]>;

export type Activity = keyof typeof LIMITS;

const VISIT_RULE = Symbol('visit rule');

@Injectable()
class VisitGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly portals: PortalStateService,
    private readonly limits: RateLimitService,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const [activity, identify] = this.reflector.get<[Activity, Identify]>(VISIT_RULE, context.getHandler());
    const request = requestOf(context);
    const portal = await this.portals.bySlug((request.params as { slug: string }).slug);
    const id = identify(context.switchToHttp().getResponse())?.toLowerCase();
    const visitor = id ? { id, key: sha256(`${portal.siteId}:${id}`).slice(0, 32) } : null;
    const network = networkOf(request.ip);

    // The visitor's limit is checked first, so that a blocked visitor does not use up the limit of others who share
    // the IP address.
    const [byVisitor, byIp] = LIMITS[activity];
    const address = `${portal.siteId}:${network}`;
    if (visitor || activity !== 'read') await this.limits.consume(byVisitor, visitor?.key ?? address);
    await this.limits.consume(byIp, address);
    request.visit = { portal, visitor, network };
    return true;
  }
}

/** Opens a route below `:slug` to everyone while that portal is enabled, within the limits for `activity`. */
export const PublicRoute = (activity: Activity, identify: Identify = () => null) =>
  applyDecorators(Access('public'), SetMetadata(VISIT_RULE, [activity, identify]), UseGuards(VisitGuard));

export const CurrentVisit = createParamDecorator((_: unknown, context) => requestOf(context).visit);
