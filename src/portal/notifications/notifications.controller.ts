import { Body, Controller, Get, type NestInterceptor, Post, Query, UseInterceptors } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { isObject } from '../../format/text/json.js';
import { requestOf } from '../../platform/access/access.js';
import { Problem } from '../../platform/http/problem.js';
import { translatorFor } from '../../platform/i18n/translator.js';
import { PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { MarkReadDto, NotificationsDto, NotificationsQuery, ReadDto } from './notification.dto.js';
import { NotificationsService } from './notifications.service.js';
import { toNotificationDto } from './shown-notification.js';

/** On this route, Pulse's API treats an unreadable body as an empty one. */
const ignoreUnreadableBody: NestInterceptor = {
  intercept(context, next) {
    const request = requestOf(context);
    if (!isObject(request.body) || request.body instanceof Problem) request.body = {};
    return next.handle();
  },
};

@ApiTags('Public')
@Controller(`${PROJECT_PATH}/notifications`)
export class NotificationsController {
  constructor(private readonly notifications: NotificationsService) {}

  @Get()
  @PublicApiRoute(VISITOR.wellFormed)
  @PublicApiReturns.data(NotificationsDto, "List this visitor's latest 50 notifications")
  async list(
    @CurrentVisit() visit: Visit,
    @Query() { types }: NotificationsQuery,
  ): Promise<NotificationsDto> {
    const { notifications, unreadCount } = await this.notifications.list(visit, types);
    const t = translatorFor(visit.language);
    return {
      notifications: notifications.map((each) => toNotificationDto(t, visit.portal, each)),
      unreadCount,
    };
  }

  @Post('read')
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.data(ReadDto, 'Mark one notification as read, or all')
  @ApiBody({ type: MarkReadDto, required: false })
  @UseInterceptors(ignoreUnreadableBody)
  markRead(@CurrentVisit() visit: Visit, @Body() { notification_id }: MarkReadDto): Promise<ReadDto> {
    return this.notifications.markRead(visit, notification_id);
  }
}
