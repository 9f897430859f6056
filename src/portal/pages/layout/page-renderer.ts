import { Injectable } from '@nestjs/common';
import { BannersService } from '../../announcements/banners.service.js';
import type { CachedResponse } from '../../core/cached-response.js';
import { ResponseCache } from '../../core/response-cache.js';
import { isKnown, type Visit } from '../../core/visit.js';
import { NotificationsService } from '../../notifications/notifications.service.js';
import { portalDocument, type PageContent } from './layout.js';

@Injectable()
export class PageRenderer {
  constructor(
    private readonly responses: ResponseCache,
    private readonly banners: BannersService,
    private readonly notifications: NotificationsService,
  ) {}

  /** Renders content inside the portal's layout. `home` is the path of the portal's first page. */
  show(visit: Visit, key: unknown[], load: (home: string) => Promise<PageContent>): Promise<CachedResponse> {
    const { portal } = visit;
    return this.responses.forVisit(visit, {
      key: ['page', ...key],
      // Banners start and end with the clock.
      isVolatile: true,
      build: async () => {
        const content = await load(portal.path);
        const inbox = isKnown(visit) ? await this.notifications.list(visit) : null;
        return portalDocument({ portal, inbox, banners: await this.banners.active(visit) }, content);
      },
    });
  }
}
