import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../../platform/access/access.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { PageQuery, type Page } from '../../platform/http/pagination.js';
import { IfMatch, WithETag, type VersionCheck } from '../../platform/http/versioning.js';
import { CreateSavedViewDto, SavedViewDto, UpdateSavedViewDto } from './saved-view.dto.js';
import { SavedViewsService } from './saved-views.service.js';

@ApiTags('Planning')
@Controller(`${TEAM_PATH}/saved-views`)
export class SavedViewsController {
  constructor(private readonly views: SavedViewsService) {}

  @Get()
  @Access('views:read')
  @ApiReturns.page(SavedViewDto, "List the team's saved views of the roadmap")
  list(@Scope() scope: TeamScope, @Query() query: PageQuery): Promise<Page<SavedViewDto>> {
    return this.views.list(scope, query);
  }

  @Post()
  @Access('views:write')
  @ApiReturns.created(SavedViewDto, 'Save a view for the whole team')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: TeamScope, @Body() input: CreateSavedViewDto): Promise<SavedViewDto> {
    return this.views.create(scope, input);
  }

  @Patch(':id')
  @Access('views:write')
  @ApiReturns.one(SavedViewDto, 'Edit a saved view')
  @WithETag()
  update(
    @Scope() scope: TeamScope,
    @IdParam('saved view') id: string,
    @Body() input: UpdateSavedViewDto,
    @IfMatch() check: VersionCheck,
  ): Promise<SavedViewDto> {
    return this.views.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('views:write')
  @ApiReturns.nothing('Delete a saved view')
  delete(
    @Scope() scope: TeamScope,
    @IdParam('saved view') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.views.delete(scope, id, check);
  }
}
