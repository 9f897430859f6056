import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { mapPage, type Page } from '../../platform/http/pagination.js';
import {
  EventDto,
  EventsQuery,
  EventSummaryDto,
  EventSummaryQuery,
  EventTailDto,
  toEventDto,
} from './event.dto.js';
import { EventsService } from './events.service.js';

@ApiTags('Events')
@Controller(`${SITE_PATH}/events`)
export class EventsController {
  constructor(private readonly events: EventsService) {}

  @Get()
  @Access('analytics:read')
  @ApiReturns.page(EventDto, "List events, newest first. With `userId` this is a user's timeline")
  async list(@Scope() scope: SiteScope, @Query() query: EventsQuery): Promise<Page<EventDto>> {
    return mapPage(await this.events.list(scope, query), toEventDto);
  }

  @Get('tail')
  @Access('analytics:read')
  @ApiReturns.one(EventTailDto, 'Follow events as they arrive. Without a cursor it gives the last ones')
  tail(@Scope() scope: SiteScope, @Query() query: EventsQuery): Promise<EventTailDto> {
    return this.events.tail(scope, query);
  }

  @Get('summary')
  @Access('analytics:read')
  @ApiReturns.one(EventSummaryDto, 'Count events, views, sessions and users, by default of the last 7 days')
  summarize(@Scope() scope: SiteScope, @Query() query: EventSummaryQuery): Promise<EventSummaryDto> {
    return this.events.summarize(scope, query);
  }
}
