import {
  applyDecorators,
  type CanActivate,
  UseGuards,
  Controller,
  type ExecutionContext,
  Get,
  Injectable,
  Post,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { requestOf } from '../../../platform/access/access.js';
import { Settings } from '../../../platform/config/settings.js';
import { canResend, resendWithCookie } from '../../../platform/http/browser-request.js';
import { forbidden } from '../../../platform/http/problem.js';
import type { RenderedBody } from '../../../platform/http/rendered-body.js';
import { requestSource } from '../../../platform/http/same-origin.js';
import { SendsCachedResponse } from '../../core/cached-response.js';
import { credentialsForForm, credentialsFromCookies } from '../../core/cookies.js';
import { isOnCustomDomain } from '../../core/custom-domain.js';
import { pagePath } from '../../core/portal-state.service.js';
import { type Activity, PublicRoute } from '../../core/public-route.js';
import type { Credentials } from '../../core/visit.js';
import { FormInterceptor, TakesImages } from './form.interceptor.js';
import { tokenInQuery, TokenSignInInterceptor } from './token-sign-in.interceptor.js';

/**
 * Rejects forms from other sites. Such a request has no cookie, so the response would replace the visitor's id with a
 * new one.
 */
@Injectable()
class SameOriginGuard implements CanActivate {
  constructor(private readonly settings: Settings) {}

  canActivate(context: ExecutionContext): boolean {
    const request = requestOf(context);
    const ownUrl = isOnCustomDomain(request) ? undefined : this.settings.env.COPPER_PUBLIC_URL;
    if (requestSource(request, ownUrl) !== 'other site') return true;
    throw forbidden("This form can be sent only from the portal's own pages.", 'cross_site_request');
  }
}

/** A browser's first form does nothing until it comes again with a visitor id, which a second press then has too. */
const VISITOR_COOKIE_GUARD: CanActivate = {
  canActivate(context) {
    const reply = context.switchToHttp().getResponse<FastifyReply>();
    if (credentialsFromCookies(reply).visitorId || !canResend(reply.request)) return true;
    credentialsForForm(reply);
    throw resendWithCookie(reply);
  },
};

function send(result: unknown, reply: FastifyReply): string | Buffer | StreamableFile | undefined {
  if (typeof result === 'string') return void reply.status(303).header('location', result);
  if (result === undefined || result instanceof StreamableFile) return result;
  const { mediaType, headers = {}, text } = result as RenderedBody;
  reply.status(200).type(mediaType).headers(headers);
  return text;
}

/** A controller of HTML pages. Its handlers return a `CachedResponse`, a `RenderedBody`, a file, or a path to redirect to. */
export const PagesController = () =>
  applyDecorators(
    ApiExcludeController(),
    Controller(),
    SendsCachedResponse(send),
    UseInterceptors(FormInterceptor),
  );

const belowPortal = (paths: string | string[]) => [paths].flat().map((path) => pagePath(':slug') + path);

const withToken = (read: (reply: FastifyReply) => Credentials) => (reply: FastifyReply) => ({
  ...read(reply),
  token: tokenInQuery(reply.request),
});

export const Page = (path: string, { isEntrance = false } = {}) =>
  applyDecorators(
    Get(belowPortal(path)),
    PublicRoute({ activity: 'read', credentialsOf: withToken(credentialsFromCookies), isEntrance }),
    UseInterceptors(TokenSignInInterceptor),
  );

/** A form for `feedback` may have images. */
export const Form = (paths: string | string[], activity: Activity = 'write', { isEntrance = false } = {}) =>
  applyDecorators(
    Post(belowPortal(paths)),
    UseGuards(SameOriginGuard, VISITOR_COOKIE_GUARD),
    PublicRoute({ activity, credentialsOf: withToken(credentialsForForm), isEntrance }),
    TakesImages(activity === 'feedback'),
  );
