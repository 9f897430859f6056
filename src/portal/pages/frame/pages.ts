import { Injectable } from '@nestjs/common';
import { BannersService } from '../../announcements/banners.service.js';
import { pagePath } from '../../core/portal-views.js';
import type { Prepared } from '../../core/prepared.js';
import { Replies } from '../../core/replies.js';
import { isKnown, type Visit } from '../../core/visit.js';
import { NotificationsService } from '../../notifications/notifications.service.js';
import { portalDocument, type Sheet } from './layout.js';

@Injectable()
export class Pages {
  constructor(
    private readonly replies: Replies,
    private readonly banners: BannersService,
    private readonly notifications: NotificationsService,
  ) {}

  /** Renders content inside the portal's layout. `home` is the path of the portal's first page. */
  show(visit: Visit, key: unknown[], load: (home: string) => Promise<Sheet>): Promise<Prepared> {
    const { portal } = visit;
    return this.replies.forVisit(visit, {
      key: ['page', ...key],
      // Banners start and end with the clock.
      isVolatile: true,
      build: async () => {
        const sheet = await load(pagePath(portal.slug));
        const inbox = isKnown(visit) ? await this.notifications.list(visit) : null;
        return portalDocument({ portal, inbox, banners: await this.banners.active(visit) }, sheet);
      },
    });
  }
}
