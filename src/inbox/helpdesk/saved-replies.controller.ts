import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { SavedRepliesService } from './saved-replies.service.js';
import { CreateSavedReplyDto, SavedReplyDto, UpdateSavedReplyDto } from './saved-reply.dto.js';

@ApiTags('Helpdesk')
@Controller(`${SITE_PATH}/saved-replies`)
export class SavedRepliesController {
  constructor(private readonly replies: SavedRepliesService) {}

  @Get()
  @Access('feedback:read')
  @ApiReturns.page(SavedReplyDto, 'List saved replies, oldest first')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<SavedReplyDto>> {
    return this.replies.list(scope, query);
  }

  @Post()
  @Access('feedback:write')
  @ApiReturns.created(SavedReplyDto, 'Add a saved reply')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateSavedReplyDto): Promise<SavedReplyDto> {
    return this.replies.create(scope, input);
  }

  @Get(':id')
  @Access('feedback:read')
  @ApiReturns.one(SavedReplyDto, 'Read a saved reply')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('saved reply') id: string): Promise<SavedReplyDto> {
    return this.replies.get(scope, id);
  }

  @Patch(':id')
  @Access('feedback:write')
  @ApiReturns.one(SavedReplyDto, 'Edit a saved reply')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('saved reply') id: string,
    @Body() input: UpdateSavedReplyDto,
    @IfMatch() check: VersionCheck,
  ): Promise<SavedReplyDto> {
    return this.replies.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('feedback:write')
  @ApiReturns.nothing('Delete a saved reply')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('saved reply') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.replies.delete(scope, id, check);
  }
}
