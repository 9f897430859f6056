import { Param, Query } from '@nestjs/common';
import { Input } from '../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { BannersService } from '../announcements/banners.service.js';
import { PublicChangelogService } from '../changelog/public-changelog.service.js';
import type { CachedResponse } from '../core/cached-response.js';
import { CurrentVisit, isKnown, type KnownVisit, type Visit } from '../core/visit.js';
import { NotificationsService } from '../notifications/notifications.service.js';
import { Form, FormPage, Page, PagesController } from './layout/page-routes.js';
import { PageRenderer } from './layout/page-renderer.js';
import { Changelog, Entry, Notifications } from './views/news.js';

@IgnoresUnknownFields()
class ChangelogQuery {
  @Input.integer(1, 10_000, { query: 'one' }) page: number = 1;
}

@PagesController()
export class NewsPagesController {
  constructor(
    private readonly pages: PageRenderer,
    private readonly changelog: PublicChangelogService,
    private readonly notifications: NotificationsService,
    private readonly banners: BannersService,
  ) {}

  @Page('/changelog')
  entries(@CurrentVisit() visit: Visit, @Query() { page }: ChangelogQuery): Promise<CachedResponse> {
    return this.pages.show(visit, ['changelog', page], async (home) => ({
      section: 'changelog',
      content: <Changelog home={home} page={page} entries={await this.changelog.list(visit.portal)} />,
    }));
  }

  @Page('/changelog/:id')
  entry(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<CachedResponse> {
    return this.pages.show(visit, ['entry', id], async () => {
      const entry = await this.changelog.get(visit.portal, id);
      return {
        section: 'changelog',
        title: entry.title,
        description: entry.summary,
        content: <Entry entry={entry} />,
      };
    });
  }

  @Page('/notifications')
  inbox(@CurrentVisit() visit: Visit): Promise<CachedResponse> {
    return this.pages.show(visit, ['notifications'], async (home) => ({
      section: 'notifications',
      content: (
        <Notifications home={home} inbox={isKnown(visit) ? await this.notifications.list(visit) : null} />
      ),
    }));
  }

  @Form('/notifications/read')
  async markRead(@CurrentVisit() visit: KnownVisit, @FormPage() page: string): Promise<string> {
    await this.notifications.markRead(visit);
    return page;
  }

  @Form('/announcements/:id/dismiss')
  async dismiss(
    @CurrentVisit() visit: KnownVisit,
    @Param('id') id: string,
    @FormPage() page: string,
  ): Promise<string> {
    await this.banners.dismiss(visit, id);
    return page;
  }
}
