import { Controller, Get, Param, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { inEnvelope, PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import type { CachedResponse } from '../core/cached-response.js';
import { ResponseCache } from '../core/response-cache.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { BannerDto, BannersService, DismissedDto } from './banners.service.js';

@ApiTags('Public')
@Controller(`${PROJECT_PATH}/announcements`)
export class BannersController {
  constructor(
    private readonly responses: ResponseCache,
    private readonly banners: BannersService,
  ) {}

  @Get()
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data([BannerDto], 'List the active announcements that this visitor has not dismissed')
  list(@CurrentVisit() visit: Visit): Promise<CachedResponse> {
    return this.responses.forVisit(visit, {
      ...inEnvelope(['announcements'], () => this.banners.active(visit)),
      isVolatile: true,
    });
  }

  @Post(':id/dismiss')
  @PublicApiRoute(VISITOR.required, 'write')
  @PublicApiReturns.data(DismissedDto, 'Dismiss an announcement')
  dismiss(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<DismissedDto> {
    return this.banners.dismiss(visit, id);
  }
}
