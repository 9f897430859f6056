import { randomUUID } from 'node:crypto';
import { parse } from 'cookie';
import type { FastifyReply } from 'fastify';
import type { PersonSession } from '../../people/identity/person-sessions.service.js';
import { DAY } from '../../platform/clock.js';
import { setCookie } from '../../platform/http/cookie.js';
import { isOnCustomDomain } from './custom-domain.js';
import { pagePath, type PortalState } from './portal-state.service.js';
import { isVisitorId, type Credentials } from './visit.js';

const VISITOR_COOKIE = 'copper_visitor';
const SESSION_COOKIE = 'copper_person';

export function credentialsFromCookies({ request }: FastifyReply): Credentials {
  const { [VISITOR_COOKIE]: id, [SESSION_COOKIE]: sessionCookie } = parse(request.headers.cookie ?? '');
  return { visitorId: isVisitorId(id) ? id : undefined, sessionCookie };
}

/** Gives the browser a visitor id, unless it has one. Only forms do this, so that people who just read get no cookie. */
export function credentialsForForm(reply: FastifyReply): Credentials {
  const credentials = credentialsFromCookies(reply);
  const visitorId = credentials.visitorId ?? randomUUID();
  const path = isOnCustomDomain(reply.request) ? '/' : reply.server.basePath + pagePath('');
  setCookie(reply, VISITOR_COOKIE, visitorId, path, 365 * DAY);
  return { ...credentials, visitorId };
}

/** Without a session, it removes the cookie. Each portal has its own, although they may share a host. */
export function setSessionCookie(reply: FastifyReply, { path }: PortalState, session?: PersonSession): void {
  setCookie(reply, SESSION_COOKIE, session?.token ?? '', path || '/', session?.lifetime ?? 0);
}
