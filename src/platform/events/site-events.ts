import type { SiteRef } from '../access/scope.js';

interface ItemData {
  item: { title: string; status: string };
  changes: Array<{ field: string; from: unknown; to: unknown }>;
}

/** The parts of each event's data that Copper's own listeners read. docs/webhooks.md has all of it. */
interface DataByType {
  'roadmap.item.created': ItemData;
  'roadmap.item.updated': ItemData;
  'roadmap.item.status_changed': ItemData;
  'roadmap.item.removed': ItemData;
  'blog.updated': { blog: { totalArticles: number }; previousTotalArticles: number | null };
  'snapshot.created': { snapshot: { number: number } };
  'sync.failing': { error: { code: string; message: string } };
  'sync.recovered': { failures: number };
  'warning.opened': { warning: { severity: string; message: string } };
}

export type SiteEvent = {
  [Type in keyof DataByType]: { type: Type; data: DataByType[Type] };
}[keyof DataByType];

export const SITE_EVENT_TYPES: Array<SiteEvent['type']> = [
  'roadmap.item.created',
  'roadmap.item.updated',
  'roadmap.item.status_changed',
  'roadmap.item.removed',
  'blog.updated',
  'snapshot.created',
  'sync.failing',
  'sync.recovered',
  'warning.opened',
];

/** News about a site for the world outside. It is put into words only if someone listens. */
export class SiteNews {
  constructor(
    readonly site: SiteRef,
    readonly siteEvents: () => SiteEvent[],
  ) {}
}
