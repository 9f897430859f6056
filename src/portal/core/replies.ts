import { Injectable } from '@nestjs/common';
import { stringify } from 'safe-stable-stringify';
import { PortalCache } from './portal-cache.js';
import type { PortalView } from './portal-views.js';
import { type Document, Prepared } from './prepared.js';
import type { Visit } from './visit.js';

export interface Content {
  /**
   * Identifies the response within its portal. Use only validated input, so that unknown query parameters do not
   * cause cache misses.
   */
  key: unknown[];
  /** Set it for content that can change without a new revision, such as banners that start and end at set times. */
  isVolatile?: boolean;
  build(): Promise<Document>;
}

@Injectable()
export class Replies {
  constructor(private readonly cache: PortalCache) {}

  /** For content that is the same for everyone. */
  shared(portal: PortalView, content: Content): Promise<Prepared> {
    const stamp = content.isVolatile ? String(portal.loadedAt) : `${portal.revision} ${portal.votesRevision}`;
    return this.cache.get(`${portal.siteId} ${stringify(content.key)}`, stamp, {
      load: async (outdated) => new Prepared(await content.build(), 'shared', outdated),
      bytesOf: ({ body }) => body.length,
    });
  }

  /** Renders the content for each identified visitor, and caches one copy for all anonymous requests. */
  async forVisit({ portal, visitor }: Visit, content: Content): Promise<Prepared> {
    return visitor ? new Prepared(await content.build(), 'personal') : this.shared(portal, content);
  }
}
