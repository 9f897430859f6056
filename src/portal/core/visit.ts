import { createParamDecorator } from '@nestjs/common';
import type { Person } from '../../people/person.js';
import { requestOf } from '../../platform/access/access.js';
import type { Language } from '../../platform/i18n/translator.js';
import type { PortalState } from './portal-state.service.js';
import { Browser } from '../../people/identity/session-events.js';
import { sha256 } from '../../platform/hash.js';

export interface Visitor {
  id: string;
  /** What is stored in place of the id. It differs from site to site. */
  key: string;
}

/** Accepts UUID versions 4 and 5, which are random or derived from a user's id. Other versions can be guessed. */
export const isVisitorId = (text: unknown): text is string =>
  typeof text === 'string' &&
  /^[\da-f]{8}-[\da-f]{4}-[45][\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/i.test(text);

/** What a request says about its sender. */
export interface Credentials {
  visitorId?: string;
  /** A site's token or a session's. The request fails if it is not valid. */
  token?: string;
  /** A session's token from a cookie. It is ignored if it is not valid, because the browser sends it unasked. */
  sessionCookie?: string;
  /** Whether the visitor is merged into the token's person. Pages do that only when someone signs in. */
  mergesVisitor?: boolean;
}

/**
 * The context of a request to a portal. Public services take it as their first argument, as admin services take a
 * scope.
 */
export interface Visit {
  portal: PortalState;
  credentials: Credentials;
  visitor: Visitor | null;
  /** Whoever has signed in, or else the anonymous visitor, once they have done something. */
  person: Person | null;
  isSignedIn: boolean;
  /** `null` if the request asks for none that Copper has. */
  language: Language | null;
  network: string;
}

/** Whether the response may differ from that for everyone else. */
export const isKnown = ({ visitor, isSignedIn }: Visit): boolean => visitor !== null || isSignedIn;

declare module 'fastify' {
  interface FastifyRequest {
    visit?: Visit;
  }
}

export const CurrentVisit = createParamDecorator((_: unknown, context) => requestOf(context).visit);

export function browserOf({ visitor, credentials }: Visit): Browser {
  const token = credentials.token ?? credentials.sessionCookie;
  return { visitorKey: visitor?.key ?? null, tokenHash: token ? sha256(token) : null };
}
