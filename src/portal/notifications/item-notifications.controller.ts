import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { PageQuery, type Page } from '../../platform/http/pagination.js';
import { ItemNotificationDto } from './item-notification.dto.js';
import { ItemNotificationsService } from './item-notifications.service.js';

@ApiTags('People')
@Controller(SITE_PATH)
export class ItemNotificationsController {
  constructor(private readonly notifications: ItemNotificationsService) {}

  @Get('roadmap-items/:id/notifications')
  @Access('people:read')
  @ApiReturns.page(ItemNotificationDto, "List who was told about an item's status and its changelog entries")
  list(
    @Scope() scope: SiteScope,
    @IdParam('item') id: string,
    @Query() query: PageQuery,
  ): Promise<Page<ItemNotificationDto>> {
    return this.notifications.list(scope, id, query);
  }
}
