import type { Role } from './roles.js';

export const ACTOR_TYPES = ['user', 'api_key', 'sync', 'operator'] as const;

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

export interface CallingKey {
  type: 'api_key';
  id: string;
  teamId: string;
  teamSlug: string;
  siteId: string | null;
  scopes: string[];
  /** For a personal key, the role that its maker has now. */
  roleLimit: Role | null;
  /** It is a personal key, and the team requires two-factor authentication, which its maker does not have. */
  makerLacksTwoFactor: boolean;
}

export type Caller = SignedInUser | CallingKey;

/** The request that caused a change, for the audit log. Both fields are `null` for an operator's command. */
export interface Origin {
  requestId: string | null;
  ip: string | null;
}

export interface SiteRef {
  teamId: string;
  siteId: string;
}

/**
 * The team and the actor that the access guard has established for a request. Services take it as their first
 * argument, and filter every query by it.
 */
export interface TeamScope extends Origin {
  teamId: string;
  actor: Actor;
  /** `null` for an API key. */
  role: Role | null;
  /** Set where the route names a site, or the caller may see only one. */
  siteId?: string;
  /** Set where the caller is an API key. */
  key?: CallingKey;
}

export type SiteScope = TeamScope & SiteRef;

declare module 'fastify' {
  interface FastifyRequest {
    caller?: Caller;
    scope?: TeamScope;
  }
}
