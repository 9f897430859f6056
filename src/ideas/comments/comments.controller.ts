import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { CommentDto, CommentsQuery, CreateCommentDto, UpdateCommentDto } from './comment.dto.js';
import { CommentsService } from './comments.service.js';

@ApiTags('Comments')
@Controller(`${SITE_PATH}/comments`)
export class CommentsController {
  constructor(private readonly comments: CommentsService) {}

  @Get()
  @Access('ideas:read')
  @ApiReturns.page(CommentDto, 'List the comments of a site, an idea or an item, newest first')
  list(@Scope() scope: SiteScope, @Query() query: CommentsQuery): Promise<Page<CommentDto>> {
    return this.comments.list(scope, query);
  }

  @Post()
  @Access('ideas:write')
  @ApiReturns.created(CommentDto, 'Comment as the team, which notifies the followers, or add a note')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateCommentDto): Promise<CommentDto> {
    return this.comments.create(scope, input);
  }

  @Get(':id')
  @Access('ideas:read')
  @ApiReturns.one(CommentDto, 'Read a comment')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('comment') id: string): Promise<CommentDto> {
    return this.comments.get(scope, id);
  }

  @Patch(':id')
  @Access('ideas:write')
  @ApiReturns.one(CommentDto, 'Approve, pin or edit a comment, or mark it as spam')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('comment') id: string,
    @Body() input: UpdateCommentDto,
    @IfMatch() check: VersionCheck,
  ): Promise<CommentDto> {
    return this.comments.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('ideas:write')
  @ApiReturns.nothing('Delete a comment')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('comment') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.comments.delete(scope, id, check);
  }
}
