import { Controller, Get, Query, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { parse } from 'cookie';
import type { FastifyReply } from 'fastify';
import { Access } from '../../platform/access/access.js';
import { Settings } from '../../platform/config/settings.js';
import { setCookie } from '../../platform/http/cookie.js';
import { Problem } from '../../platform/http/problem.js';
import { networkOf, RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { setSessionCookie } from '../sessions/credential.js';
import { SignInRequestOrigin, type SignInOrigin } from '../sessions/sign-in-origin.js';
import { SsoStartQuery } from './sso.dto.js';
import { SSO_STEP_LIFETIME, SsoService } from './sso.service.js';

const ATTEMPT_COOKIE = 'copper_sso';
/** Only pages of the dashboard, so that a crafted link cannot lead to another site after the sign-in. */
const NEXT_PAGE = /^\/(?:teams\/|invitation#)[!-~]*$/;

/** The two addresses that a browser passes through. Both end in a redirect, also when the sign-in fails. */
@ApiExcludeController()
@Controller('sso')
export class SsoRedirectsController {
  constructor(
    private readonly settings: Settings,
    private readonly limits: RateLimitService,
    private readonly sso: SsoService,
  ) {}

  @Get()
  @Access('public')
  start(@Query() { next = '' }: SsoStartQuery, @Res() reply: FastifyReply): Promise<void> {
    return this.redirect(reply, async () => {
      const { url, attempt } = await this.sso.start(NEXT_PAGE.test(next) ? next : '/');
      setAttemptCookie(reply, attempt, SSO_STEP_LIFETIME);
      return url;
    });
  }

  @Get('callback')
  @Access('public')
  finish(@SignInRequestOrigin() origin: SignInOrigin, @Res() reply: FastifyReply): Promise<void> {
    return this.redirect(reply, async () => {
      const { headers, url } = reply.request;
      await this.limits.consume('signInsByIp', networkOf(reply.request.ip));
      setAttemptCookie(reply, '', 0);
      const query = new URL(url, 'http://relative').search;
      const outcome = await this.sso.finish(parse(headers.cookie ?? '')[ATTEMPT_COOKIE] ?? '', query, origin);
      // The ticket is in the fragment, which a browser sends to no server and so to no log.
      if ('ticket' in outcome)
        return `${this.settings.basePath}/login?next=${encodeURIComponent(outcome.next)}#ticket=${outcome.ticket}`;
      setSessionCookie(reply, outcome.session.token, outcome.session.expiresAt);
      return this.settings.basePath + outcome.next;
    });
  }

  private async redirect(reply: FastifyReply, findTarget: () => Promise<string>): Promise<void> {
    if (!this.settings.env.COPPER_OIDC_ISSUER)
      throw new Problem(404, 'not_found', 'This server has no single sign-on.');
    const target = await findTarget().catch((error: unknown) => {
      reply.log.warn({ reason: describeFailure(error) }, 'single sign-on failed');
      // Only a code is passed on, so that a crafted link cannot put its own words on the page.
      return `${this.settings.basePath}/login?error=${error instanceof Problem ? error.code : 'sso_failed'}`;
    });
    await reply.redirect(target, 303);
  }
}

function setAttemptCookie(reply: FastifyReply, value: string, lifetime: number): void {
  setCookie(reply, ATTEMPT_COOKIE, value, `${reply.server.basePath}/sso`, lifetime);
}

/** The messages of an error and its causes. The errors themselves can hold tokens, so they are not logged whole. */
function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return '';
  const { error: code, error_description: description } = error as {
    error?: string;
    error_description?: string;
  };
  return [error.message, code, description, describeFailure(error.cause)].filter(Boolean).join(': ');
}
