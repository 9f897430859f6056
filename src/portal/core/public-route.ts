import {
  applyDecorators,
  type CanActivate,
  UseGuards,
  type ExecutionContext,
  Injectable,
  SetMetadata,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyReply } from 'fastify';
import { Access, requestOf } from '../../platform/access/access.js';
import type { Problem } from '../../platform/http/problem.js';
import { chooseLanguage } from '../../platform/i18n/translator.js';
import { networkOf, type RateLimitName, RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { checkAdmitted } from './admission.js';
import { isOnCustomDomain } from './custom-domain.js';
import { PortalStateService } from './portal-state.service.js';
import { visitorOf, VisitResolver } from './visit-resolver.js';
import { type Credentials, isKnown, type Visit } from './visit.js';

const LIMITS = {
  read: ['portalReadsByVisitor', 'portalReadsByIp'],
  write: ['portalWritesByVisitor', 'portalWritesByIp'],
  feedback: ['feedbackByVisitor', 'feedbackByIp'],
} satisfies Record<string, [RateLimitName, RateLimitName]>;

/** `feedback` covers all that people write: threads, messages, ideas and comments. */
export type Activity = keyof typeof LIMITS;

interface VisitRule {
  activity: Activity;
  credentialsOf: (reply: FastifyReply) => Credentials;
  /** The error for a request with neither a visitor id nor a person, where the route needs one. */
  ifUnknown?: () => Problem;
  /** The route is part of signing in or out, and so is open on a private portal too. */
  isEntrance?: boolean;
}

/** Each portal counts a network's requests on its own. */
export const addressKeyOf = ({ siteId }: { siteId: string }, network: string): string =>
  `${siteId}:${network}`;

const VISIT_RULE = Symbol('visit rule');

@Injectable()
class VisitGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly portals: PortalStateService,
    private readonly visits: VisitResolver,
    private readonly limits: RateLimitService,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const rule = this.reflector.get<VisitRule>(VISIT_RULE, context.getHandler());
    const request = requestOf(context);
    const { slug } = request.params as { slug: string };
    const state = await this.portals.bySlug(slug);
    const portal = isOnCustomDomain(request)
      ? { ...state, path: '', apiPath: `/api/v1/projects/${slug}` }
      : state;
    const credentials = rule.credentialsOf(context.switchToHttp().getResponse());
    credentials.token ??= /^bearer +(.+)/i.exec(request.headers.authorization ?? '')?.[1];
    // An error page needs the visit too, for its language and its link to sign in.
    request.visit = {
      portal,
      credentials,
      visitor: visitorOf(portal, credentials.visitorId),
      person: null,
      isSignedIn: false,
      language: chooseLanguage(request.headers['accept-language']),
      network: networkOf(request.ip),
    };
    const visit = (request.visit = await this.identifyWithinLimits(request.visit, rule.activity));
    if (!rule.isEntrance) checkAdmitted(visit);
    if (rule.ifUnknown && !isKnown(visit)) throw rule.ifUnknown();
    return true;
  }

  private async identifyWithinLimits(visit: Visit, activity: Activity): Promise<Visit> {
    const { portal, visitor, credentials, network } = visit;
    const [byVisitor, byIp] = LIMITS[activity];
    const address = addressKeyOf(portal, network);
    const limitSender = async (key: string | undefined) => {
      if (key || activity !== 'read') await this.limits.consume(byVisitor, key ?? address);
    };
    if (credentials.token || credentials.sessionCookie) {
      await this.limits.consume(byIp, address);
      const identified = await this.visits.identify(visit);
      await limitSender(identified.isSignedIn ? identified.person?.id : visitor?.key);
      return identified;
    }
    // The visitor's limit is checked first, so that a noisy visitor does not use up the limit of others who share the
    // IP address.
    await limitSender(visitor?.key);
    await this.limits.consume(byIp, address);
    return visitor ? this.visits.identify(visit) : visit;
  }
}

/** Opens a route below `:slug` to everyone whom that portal admits, within the limits for its activity. */
export const PublicRoute = (rule: VisitRule) =>
  applyDecorators(Access('public'), SetMetadata(VISIT_RULE, rule), UseGuards(VisitGuard));
