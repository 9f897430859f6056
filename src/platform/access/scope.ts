import type { Role } from './permissions.js';

export const ACTOR_TYPES = ['user', 'api_key', 'sync'] as const;

/** Who or what makes a change. A sync's id is that of its run. */
export interface Actor {
  type: (typeof ACTOR_TYPES)[number];
  id: string;
}

export interface SignedInUser {
  type: 'user';
  id: string;
  sessionId: string;
}

export type Caller = SignedInUser;

export interface SiteRef {
  teamId: string;
  siteId: string;
}

/** What the guard has established about a request. Services take it first, and filter every query by it. */
export interface TeamScope {
  teamId: string;
  actor: Actor;
  /** `null` for an API key. */
  role: Role | null;
  /** Set where the route names a site, or the caller may see only one. */
  siteId?: string;
  requestId: string;
  ip: string;
}

export type SiteScope = TeamScope & SiteRef;

declare module 'fastify' {
  interface FastifyRequest {
    caller?: Caller;
    scope?: TeamScope;
  }
}
