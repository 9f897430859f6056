import type { SiteRef } from '../../platform/access/scope.js';
import type { AnalyticsLock } from '../analytics.store.js';
import { ANONYMOUS_PREFIX, type SentEvent } from '../events/event.js';

const MAX_REMEMBERED = 100_000;

/** Remembers which user ids are stored, because looking each one up would be a fifth of the work of storing its event. */
export class StoredUsers {
  private readonly sites = new Map<string, { userDeletions: number; userIds: Set<string> }>();
  private count = 0;

  /** Anonymous ids are never remembered, since another process may take a claim for them at any time. */
  unknownOf({ siteId }: SiteRef, { userDeletions }: AnalyticsLock, events: SentEvent[]): string[] {
    const site = this.sites.get(siteId);
    const known = site?.userDeletions === userDeletions ? site.userIds : undefined;
    const unknown = new Set<string>();
    for (const { userId } of events) if (userId !== null && !known?.has(userId)) unknown.add(userId);
    return [...unknown];
  }

  /** Call it once they have been committed. */
  remember({ siteId }: SiteRef, { userDeletions }: AnalyticsLock, userIds: string[]): void {
    if (this.count > MAX_REMEMBERED) {
      this.sites.clear();
      this.count = 0;
    }
    let site = this.sites.get(siteId);
    if (site?.userDeletions !== userDeletions)
      this.sites.set(siteId, (site = { userDeletions, userIds: new Set() }));
    for (const userId of userIds) {
      if (userId.startsWith(ANONYMOUS_PREFIX)) continue;
      site.userIds.add(userId);
      this.count += 1;
    }
  }
}
