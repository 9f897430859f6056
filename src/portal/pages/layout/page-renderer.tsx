import { Injectable } from '@nestjs/common';
import { type Translator, translatorFor } from '../../../platform/i18n/translator.js';
import { BannersService } from '../../announcements/banners.service.js';
import { isAdmitted } from '../../core/admission.js';
import type { CachedResponse } from '../../core/cached-response.js';
import { ResponseCache } from '../../core/response-cache.js';
import type { Visit } from '../../core/visit.js';
import { NotificationsService } from '../../notifications/notifications.service.js';
import { type PageContent, portalDocument } from './layout.js';
import { messagePage } from '../../../platform/html/message-page.js';
import { VisitContext } from './page-context.js';

@Injectable()
export class PageRenderer {
  constructor(
    private readonly responses: ResponseCache,
    private readonly banners: BannersService,
    private readonly notifications: NotificationsService,
  ) {}

  /** Renders content inside the portal's layout. */
  show(
    visit: Visit,
    key: unknown[],
    load: (t: Translator) => PageContent | Promise<PageContent>,
  ): Promise<CachedResponse> {
    const t = translatorFor(visit.language);
    return this.responses.forVisit(visit, {
      key: ['page', t.language, ...key],
      // Banners start and end with the clock.
      isVolatile: true,
      build: async () => {
        const page = await load(t);
        // Someone who is signing in to a private portal sees nothing of it yet, not even its name.
        if (!isAdmitted(visit))
          return messagePage(
            t,
            page.title ?? t('section.signIn'),
            <VisitContext.Provider value={visit}>{page.content}</VisitContext.Provider>,
          );
        const inbox = await this.notifications.list(visit);
        return portalDocument(visit, { inbox, banners: await this.banners.active(visit) }, page);
      },
    });
  }
}
