import type { SiteRef } from '../access/scope.js';
import { declarationsOf } from '../features/declarations.js';

export const SITE_EVENTS = declarationsOf('events');
type SiteEventType = keyof typeof SITE_EVENTS;
export const SITE_EVENT_TYPES = Object.keys(SITE_EVENTS) as SiteEventType[];

/** Something that happened to a site, as webhooks report it. */
export type SiteEvent = {
  [Type in SiteEventType]: { type: Type; data: Parameters<(typeof SITE_EVENTS)[Type]['chatLine']>[0] };
}[SiteEventType] & {
  /** Its deliveries are tied to every id in `data`, and to these. */
  ties?: string[];
};

/** Sends events to webhooks that need not have subscribed to them. */
export interface WebhookRouting {
  webhookIds: string[];
  /** Leaves out the other webhooks that have subscribed. */
  isExclusive: boolean;
}

/** The events are built by a function, so that a site without webhooks does not pay for building them. */
export class SiteEventsRaised {
  constructor(
    readonly site: SiteRef,
    readonly siteEvents: () => SiteEvent[],
    readonly routing?: WebhookRouting,
  ) {}
}
