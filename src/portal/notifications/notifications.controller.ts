import { Body, Controller, Get, type NestInterceptor, Post, UseInterceptors } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { isObject } from '../../format/text/json.js';
import { requestOf } from '../../platform/access/access.js';
import { Problem } from '../../platform/http/problem.js';
import { PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import { CurrentVisit, type KnownVisit } from '../core/visit.js';
import { MarkReadDto, NotificationsDto, ReadDto } from './notification.dto.js';
import { NotificationsService } from './notifications.service.js';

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
  list(@CurrentVisit() visit: KnownVisit): Promise<NotificationsDto> {
    return this.notifications.list(visit);
  }

  @Post('read')
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.data(ReadDto, 'Mark one notification as read, or all')
  @ApiBody({ type: MarkReadDto, required: false })
  @UseInterceptors(ignoreUnreadableBody)
  markRead(@CurrentVisit() visit: KnownVisit, @Body() { notification_id }: MarkReadDto): Promise<ReadDto> {
    return this.notifications.markRead(visit, notification_id);
  }
}
