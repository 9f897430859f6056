import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { CreateEntryDto, EntriesQuery, EntryDto, UpdateEntryDto } from './changelog.dto.js';
import { ChangelogService } from './changelog.service.js';

@ApiTags('Changelog')
@Controller(`${SITE_PATH}/changelog-entries`)
export class ChangelogController {
  constructor(private readonly changelog: ChangelogService) {}

  @Get()
  @Access('changelog:read')
  @ApiReturns.page(EntryDto, 'List changelog entries, last written first')
  list(@Scope() scope: SiteScope, @Query() query: EntriesQuery): Promise<Page<EntryDto>> {
    return this.changelog.list(scope, query);
  }

  @Post()
  @Access('changelog:write')
  @ApiReturns.created(EntryDto, 'Write a changelog entry')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateEntryDto): Promise<EntryDto> {
    return this.changelog.create(scope, input);
  }

  @Get(':id')
  @Access('changelog:read')
  @ApiReturns.one(EntryDto, 'Read a changelog entry')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('changelog entry') id: string): Promise<EntryDto> {
    return this.changelog.get(scope, id);
  }

  @Patch(':id')
  @Access('changelog:write')
  @ApiReturns.one(EntryDto, 'Edit, schedule, publish or withdraw a changelog entry')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('changelog entry') id: string,
    @Body() input: UpdateEntryDto,
    @IfMatch() check: VersionCheck,
  ): Promise<EntryDto> {
    return this.changelog.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('changelog:write')
  @ApiReturns.nothing('Delete a changelog entry')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('changelog entry') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.changelog.delete(scope, id, check);
  }
}
