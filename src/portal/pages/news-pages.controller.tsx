import { Param, Query } from '@nestjs/common';
import { KIB } from '../../format/limits.js';
import { Input } from '../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { BannersService } from '../announcements/banners.service.js';
import { PublicChangelogService } from '../changelog/public-changelog.service.js';
import type { CachedResponse } from '../core/cached-response.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { NotificationsService } from '../notifications/notifications.service.js';
import { PageRenderer } from './layout/page-renderer.js';
import { FormPage } from './layout/page-request.js';
import { Form, Page, PagesController } from './layout/page-routes.js';
import { Changelog, Entry, Notifications } from './views/news.js';

const ENTRIES_PER_PAGE = 20;
const MAX_CONTENT_BYTES = 512 * KIB;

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
    return this.pages.show(visit, ['changelog', page], async () => {
      const rest = (await this.changelog.list(visit.portal)).slice((page - 1) * ENTRIES_PER_PAGE);
      const listed = rest.slice(0, ENTRIES_PER_PAGE);
      const whole = await this.changelog.withContent(visit.portal, listed, MAX_CONTENT_BYTES);
      const entries = listed.map((entry, index) => whole[index] ?? entry);
      return {
        section: 'changelog',
        content: <Changelog {...{ page, entries }} hasMore={rest.length > listed.length} />,
      };
    });
  }

  @Page('/changelog/:id')
  entry(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<CachedResponse> {
    return this.pages.show(visit, ['entry', id], async () => {
      const summary = await this.changelog.get(visit.portal, id);
      const [entry = summary] = await this.changelog.withContent(visit.portal, [summary], MAX_CONTENT_BYTES);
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
    return this.pages.show(visit, ['notifications'], async () => ({
      section: 'notifications',
      content: <Notifications inbox={await this.notifications.list(visit)} />,
    }));
  }

  @Form('/notifications/read')
  async markRead(@CurrentVisit() visit: Visit, @FormPage() page: string): Promise<string> {
    await this.notifications.markRead(visit);
    return page;
  }

  @Form('/announcements/:id/dismiss')
  async dismiss(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @FormPage() page: string,
  ): Promise<string> {
    await this.banners.dismiss(visit, id);
    return page;
  }
}
