import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { AnnouncementDto, CreateAnnouncementDto, UpdateAnnouncementDto } from './announcement.dto.js';
import { AnnouncementsService } from './announcements.service.js';

@ApiTags('Announcements')
@Controller(`${SITE_PATH}/announcements`)
export class AnnouncementsController {
  constructor(private readonly announcements: AnnouncementsService) {}

  @Get()
  @Access('announcements:read')
  @ApiReturns.page(AnnouncementDto, 'List announcements, newest first')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<AnnouncementDto>> {
    return this.announcements.list(scope, query);
  }

  @Post()
  @Access('announcements:write')
  @ApiReturns.created(AnnouncementDto, 'Add an announcement')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateAnnouncementDto): Promise<AnnouncementDto> {
    return this.announcements.create(scope, input);
  }

  @Get(':id')
  @Access('announcements:read')
  @ApiReturns.one(AnnouncementDto, 'Read an announcement')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('announcement') id: string): Promise<AnnouncementDto> {
    return this.announcements.get(scope, id);
  }

  @Patch(':id')
  @Access('announcements:write')
  @ApiReturns.one(AnnouncementDto, 'Edit, pause or resume an announcement')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('announcement') id: string,
    @Body() input: UpdateAnnouncementDto,
    @IfMatch() check: VersionCheck,
  ): Promise<AnnouncementDto> {
    return this.announcements.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('announcements:write')
  @ApiReturns.nothing('Delete an announcement')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('announcement') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.announcements.delete(scope, id, check);
  }
}
