import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { MessagingStatsDto, MessagingStatsQuery } from './messaging-stats.dto.js';
import { MessagingStatsService } from './messaging-stats.service.js';

@ApiTags('Messages')
@Controller(`${SITE_PATH}/messaging/stats`)
export class MessagingStatsController {
  constructor(private readonly stats: MessagingStatsService) {}

  @Get()
  @Access('messages:read')
  @ApiReturns.one(MessagingStatsDto, "Read a site's subscriber growth, click rate and top messages")
  get(@Scope() scope: SiteScope, @Query() query: MessagingStatsQuery): Promise<MessagingStatsDto> {
    return this.stats.get(scope, query);
  }
}
