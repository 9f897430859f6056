import { Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { enveloped, GivesPublic } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { VisitedBy, VISITOR } from '../api/visitor-header.js';
import type { Prepared } from '../core/prepared.js';
import { Replies } from '../core/replies.js';
import { CurrentVisit, type KnownVisit, type Visit } from '../core/visit.js';
import { PublicChangelogService } from './public-changelog.service.js';
import { EntryFilters, PublicEntryDto, UnseenDto, ViewedDto } from './public-entry.dto.js';

@ApiTags('Public')
@Controller(`${PROJECT_PATH}/changelog`)
export class PublicChangelogController {
  constructor(
    private readonly replies: Replies,
    private readonly changelog: PublicChangelogService,
  ) {}

  @Get()
  @VisitedBy(VISITOR.optional)
  @GivesPublic.data([PublicEntryDto], 'List the published changelog entries, newest first')
  list(@CurrentVisit() { portal }: Visit, @Query() filters: EntryFilters): Promise<Prepared> {
    return this.replies.shared(
      portal,
      enveloped(['changelog', filters], () => this.changelog.list(portal, filters)),
    );
  }

  @Get('unseen')
  @VisitedBy(VISITOR.required)
  @GivesPublic.data(UnseenDto, 'List the entries that this visitor has not viewed')
  unseen(@CurrentVisit() visit: KnownVisit): Promise<UnseenDto> {
    return this.changelog.unseen(visit);
  }

  @Post(':id/viewed')
  @VisitedBy(VISITOR.required, 'write')
  @GivesPublic.data(ViewedDto, 'Mark an entry as viewed')
  markViewed(@CurrentVisit() visit: KnownVisit, @Param('id') id: string): Promise<ViewedDto> {
    return this.changelog.markViewed(visit, id);
  }
}
