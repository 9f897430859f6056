import { Injectable } from '@nestjs/common';
import { stringify } from 'safe-stable-stringify';
import { PortalCache } from './portal-cache.js';
import type { PortalView } from './portal-views.js';
import { type Document, Prepared } from './prepared.js';
import type { Visit } from './visit.js';

export interface Content {
  /** All that tells this reply from the portal's others. Checked input only, so that junk in a URL misses no cache. */
  key: unknown[];
  /** For content that the portal's revisions do not cover, such as what starts and ends with the clock. */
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

  /** For content that is made afresh for a visitor, and shared among the anonymous. */
  async forVisit({ portal, visitor }: Visit, content: Content): Promise<Prepared> {
    return visitor ? new Prepared(await content.build(), 'personal') : this.shared(portal, content);
  }
}
