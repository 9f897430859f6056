import { Injectable } from '@nestjs/common';
import { stringify } from 'safe-stable-stringify';
import type { RenderedBody } from '../../platform/http/rendered-body.js';
import { CachedResponse } from './cached-response.js';
import { PortalCache } from './portal-cache.js';
import type { PortalState } from './portal-state.service.js';
import { isKnown, type Visit } from './visit.js';

export interface CacheableContent {
  /**
   * Identifies the response within its portal. Use only validated input, so that unknown query parameters do not
   * cause cache misses.
   */
  key: unknown[];
  /** Set it for content that can change without a new revision, such as banners that start and end at set times. */
  isVolatile?: boolean;
  build(): Promise<RenderedBody>;
}

@Injectable()
export class ResponseCache {
  constructor(private readonly cache: PortalCache) {}

  /** For content that is the same for everyone. */
  shared(portal: PortalState, content: CacheableContent): Promise<CachedResponse> {
    const stamp = content.isVolatile ? String(portal.loadedAt) : `${portal.revision} ${portal.votesRevision}`;
    // Whoever gets this far may see the portal, but a proxy would hand a private one to others too.
    const audience = portal.access === 'public' ? 'shared' : 'personal';
    return this.cache.get(`${portal.siteId} ${portal.path} ${stringify(content.key)}`, stamp, {
      load: async (outdated) => CachedResponse.of(await content.build(), audience, outdated),
      // Its compressed forms are added later, and together are seldom larger than the body.
      bytesOf: ({ body }) => 2 * body.length,
    });
  }

  /** Renders the content for each identified visitor, and caches one copy for all anonymous requests. */
  async forVisit(visit: Visit, content: CacheableContent): Promise<CachedResponse> {
    return isKnown(visit)
      ? CachedResponse.of(await content.build(), 'personal')
      : this.shared(visit.portal, content);
  }
}
