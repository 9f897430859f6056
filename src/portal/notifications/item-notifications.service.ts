import { Injectable } from '@nestjs/common';
import { AS_AUTHOR } from '../../people/person.dto.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { mapPage, NEWEST_FIRST, pageBy, PageQuery, type Page } from '../../platform/http/pagination.js';
import { checkItemsOfSite } from '../../roadmap/items/site-items.js';
import { ItemNotificationDto, toItemNotificationDto } from './item-notification.dto.js';

@Injectable()
export class ItemNotificationsService {
  constructor(private readonly db: Database) {}

  async list(scope: SiteScope, itemId: string, query: PageQuery): Promise<Page<ItemNotificationDto>> {
    await checkItemsOfSite(this.db, scope, itemId);
    const { teamId } = scope;
    const entries = await this.db.changelogEntry.findMany({
      where: { teamId, itemId },
      select: { id: true },
    });
    const OR = [{ type: 'status' as const, itemId }, { entryId: { in: entries.map(({ id }) => id) } }];
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.notification.findMany({
        ...page,
        where: { ...page.where, teamId, OR },
        include: { person: AS_AUTHOR },
      }),
    );
    return mapPage(rows, toItemNotificationDto);
  }
}
