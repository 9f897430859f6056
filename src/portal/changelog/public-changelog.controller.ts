import { Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { inEnvelope, PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import type { CachedResponse } from '../core/cached-response.js';
import { ResponseCache } from '../core/response-cache.js';
import { CurrentVisit, type KnownVisit, type Visit } from '../core/visit.js';
import { PublicChangelogService } from './public-changelog.service.js';
import { EntryFilters, PublicEntryDto, UnseenDto, ViewedDto } from './public-entry.dto.js';

@ApiTags('Public')
@Controller(`${PROJECT_PATH}/changelog`)
export class PublicChangelogController {
  constructor(
    private readonly responses: ResponseCache,
    private readonly changelog: PublicChangelogService,
  ) {}

  @Get()
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data([PublicEntryDto], 'List the published changelog entries, newest first')
  list(@CurrentVisit() { portal }: Visit, @Query() filters: EntryFilters): Promise<CachedResponse> {
    return this.responses.shared(
      portal,
      inEnvelope(['changelog', filters], () => this.changelog.list(portal, filters)),
    );
  }

  @Get('unseen')
  @PublicApiRoute(VISITOR.required)
  @PublicApiReturns.data(UnseenDto, 'List the entries that this visitor has not viewed')
  unseen(@CurrentVisit() visit: KnownVisit): Promise<UnseenDto> {
    return this.changelog.unseen(visit);
  }

  @Post(':id/viewed')
  @PublicApiRoute(VISITOR.required, 'write')
  @PublicApiReturns.data(ViewedDto, 'Mark an entry as viewed')
  markViewed(@CurrentVisit() visit: KnownVisit, @Param('id') id: string): Promise<ViewedDto> {
    return this.changelog.markViewed(visit, id);
  }
}
