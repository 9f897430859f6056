import { randomUUID } from 'node:crypto';
import {
  applyDecorators,
  type CanActivate,
  Controller,
  createParamDecorator,
  type ExecutionContext,
  Get,
  Injectable,
  Post,
  UseGuards,
} from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { parse, serialize } from 'cookie';
import type { FastifyReply } from 'fastify';
import { requestOf } from '../../../platform/access/access.js';
import { DAY, SECOND } from '../../../platform/clock.js';
import { Settings } from '../../../platform/config/settings.js';
import { forbidden } from '../../../platform/http/problem.js';
import { requestSource } from '../../../platform/http/same-origin.js';
import { isVisitorId } from '../../api/visitor-header.js';
import { pagePath } from '../../core/portal-state.service.js';
import { type RenderedBody, SendsCachedResponse } from '../../core/cached-response.js';
import { type Activity, PublicRoute } from '../../core/visit.js';

const COOKIE = 'copper_visitor';

function knownVisitor({ request }: FastifyReply): string | null {
  const id = parse(request.headers.cookie ?? '')[COOKIE];
  return isVisitorId(id) ? id : null;
}

/** Returns the visitor's id, and sets the cookie. Only forms do this, so that people who just read get no cookie. */
function visitorFromCookie(reply: FastifyReply): string {
  const id = knownVisitor(reply) ?? randomUUID();
  const options = {
    path: reply.server.basePath + pagePath(''),
    maxAge: (365 * DAY) / SECOND,
    httpOnly: true,
    secure: reply.request.isHttps,
  };
  reply.header('set-cookie', serialize(COOKIE, id, { ...options, sameSite: 'lax' }));
  return id;
}

/**
 * Rejects forms from other sites. Such a request has no cookie, so the response would replace the visitor's id with a
 * new one.
 */
@Injectable()
class SameOriginGuard implements CanActivate {
  constructor(private readonly settings: Settings) {}

  canActivate(context: ExecutionContext): boolean {
    if (requestSource(requestOf(context), this.settings.env.COPPER_PUBLIC_URL) !== 'other site') return true;
    throw forbidden("This form can be sent only from the portal's own pages.", 'cross_site_request');
  }
}

function send(result: unknown, reply: FastifyReply): string | Buffer | undefined {
  if (typeof result === 'string') return void reply.status(303).header('location', result);
  const { mediaType, headers = {}, text } = result as RenderedBody;
  reply.status(200).type(mediaType).headers(headers);
  return text;
}

/** A controller of HTML pages. Its handlers return a `CachedResponse`, a `RenderedBody`, or a path to redirect to. */
export const PagesController = () =>
  applyDecorators(ApiExcludeController(), Controller(), SendsCachedResponse(send));

export const Page = (path: string) =>
  applyDecorators(Get(pagePath(':slug') + path), PublicRoute('read', knownVisitor));

export const Form = (path: string, activity: Activity = 'write') =>
  applyDecorators(
    Post(pagePath(':slug') + path),
    UseGuards(SameOriginGuard),
    PublicRoute(activity, visitorFromCookie),
  );

/** The path of the portal's page that a form was on, with its filters. */
export const FormPage = createParamDecorator((_: unknown, context) => {
  const { headers, visit } = requestOf(context);
  const home = visit?.portal.path ?? '';
  const from = URL.parse(headers.referer ?? '');
  return from && `${from.pathname}/`.startsWith(`${home}/`) ? from.pathname + from.search : home;
});
