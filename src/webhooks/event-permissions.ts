import { checkPermission } from '../platform/access/check-permission.js';
import { Permission, callerAllows } from '../platform/access/permissions.js';
import type { TeamScope } from '../platform/access/scope.js';
import { SITE_EVENTS, SITE_EVENT_TYPES } from '../platform/events/site-events.js';

const DECLARATIONS = new Map(Object.entries(SITE_EVENTS));
const DEFAULT_EVENTS = SITE_EVENT_TYPES.filter((type) => SITE_EVENTS[type].isDefault);

const needsOf = (type: string) => (DECLARATIONS.get(type)?.needs ?? []) as Permission[];

/** The events that a webhook with this list gets. */
export const subscribedEvents = (events: string[]): string[] => (events.length > 0 ? events : DEFAULT_EVENTS);

export const mayReadEvents = (scope: TeamScope, events: string[]): boolean =>
  events.flatMap(needsOf).every((permission) => callerAllows(scope, permission));

/** Whoever chooses where events go can read them there. */
export function checkMayReceive(scope: TeamScope, events: string[]): void {
  for (const type of events)
    for (const permission of needsOf(type)) checkPermission(scope, permission, `A webhook that gets ${type}`);
}

/** Published before a webhook gets another URL. A feature that sends it events outside its list checks the caller. */
export class WebhookMoving {
  constructor(
    readonly scope: TeamScope,
    readonly webhookId: string,
  ) {}
}
