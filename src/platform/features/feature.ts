import type { Role } from '../access/roles.js';
import type { Prisma } from '../database/generated/client.js';
import type { TableDeclaration } from './table.js';

/**
 * What a feature tells the rest of Copper about itself. It is the default export of a `*.feature.ts` file, which the
 * build finds by its name. The command line loads every such file, so one must not import Nest or a service.
 */
export interface Feature {
  /** The other top-level folders of `src` that this one may import, besides `platform` and `format`. */
  dependsOn?: readonly string[];
  /** By a name such as `sites:write`, which routes give to `@Access`. */
  permissions?: Record<`${string}:${string}`, PermissionDeclaration>;
  /** Each action of the audit log, with the label that the dashboard shows for it. */
  auditActions?: Record<`${string}.${string}`, string>;
  /** The events that webhooks can subscribe to. Declare each with `defineEvent`. */
  events?: Record<`${string}.${string}`, EventDeclaration<never>>;
  quotas?: Record<string, QuotaDeclaration>;
  rateLimits?: Record<string, RateLimitDeclaration>;
  /** By their names in Postgres. */
  tables?: Record<string, TableDeclaration>;
}

export interface PermissionDeclaration {
  minRole: Role;
  /** How the dashboard offers it as a scope of API keys. Without a label, only a signed-in user can have it. */
  scopeLabel?: string;
}

export interface EventDeclaration<Data> {
  label: string;
  /** One line for Slack and Discord. It is escaped later, and left out if it is empty. */
  chatLine: (data: Data) => string;
  /** Leaves the line out of a chat message that has other events to report. */
  isMinor?: boolean;
  /** The permissions for the data that it holds. A key needs them to subscribe a webhook to it, or to read a delivery. */
  needs: ReadonlyArray<`${string}:read` | `${string}:use`>;
  /**
   * Webhooks without a list of events get it. Never set this for a new event, because they would start to get data that
   * nobody chose to send them.
   */
  isDefault?: boolean;
}

/** A limit on how many of something a team may have. It gets a setting, a flag and a field in the team's usage. */
export interface QuotaDeclaration {
  label: string;
  /** Completes "This team may have 100 …". */
  noun: string;
  description?: string;
  /** The environment variable that holds the limit of teams without one of their own. */
  setting: `COPPER_QUOTA_${string}`;
  default: number;
  min?: number;
  count: (tx: Prisma.TransactionClient, teamId: string, now: Date) => Promise<number>;
}

export interface RateLimitDeclaration {
  /** The uses allowed in one window, or the name of the setting that holds that number. */
  max: number | `COPPER_${string}`;
  windowMinutes: number;
  /** Counts in Postgres under this prefix, across all processes. Without it, each process counts in memory. */
  sharedAs?: string;
  /** Whose calls count together where a route has `@RateLimit`. */
  per?: 'network' | 'caller' | 'team';
  message: string;
}

/** Checks a declaration, and keeps its names as types. */
export const defineFeature = <const Declaration extends Feature>(feature: Declaration): Declaration =>
  feature;

export const defineEvent = <Data>(event: EventDeclaration<Data>): EventDeclaration<Data> => event;
