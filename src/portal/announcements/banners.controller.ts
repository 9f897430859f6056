import { Controller, Get, Param, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { enveloped, GivesPublic } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { VisitedBy, VISITOR } from '../api/visitor-header.js';
import type { Prepared } from '../core/prepared.js';
import { Replies } from '../core/replies.js';
import { CurrentVisit, type KnownVisit, type Visit } from '../core/visit.js';
import { BannerDto, BannersService, DismissedDto } from './banners.service.js';

@ApiTags('Public')
@Controller(`${PROJECT_PATH}/announcements`)
export class BannersController {
  constructor(
    private readonly replies: Replies,
    private readonly banners: BannersService,
  ) {}

  @Get()
  @VisitedBy(VISITOR.optional)
  @GivesPublic.data([BannerDto], 'List the active announcements that this visitor has not dismissed')
  list(@CurrentVisit() visit: Visit): Promise<Prepared> {
    return this.replies.forVisit(visit, {
      ...enveloped(['announcements'], () => this.banners.active(visit)),
      isVolatile: true,
    });
  }

  @Post(':id/dismiss')
  @VisitedBy(VISITOR.required, 'write')
  @GivesPublic.data(DismissedDto, 'Dismiss an announcement')
  dismiss(@CurrentVisit() visit: KnownVisit, @Param('id') id: string): Promise<DismissedDto> {
    return this.banners.dismiss(visit, id);
  }
}
