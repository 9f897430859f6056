import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { PromoteDto } from '../inbox/promotion.js';
import { Access, AlsoNeeds, Scope, SITE_PATH } from '../platform/access/access.js';
import type { SiteScope } from '../platform/access/scope.js';
import { Idempotent } from '../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../platform/http/operation.js';
import type { Page } from '../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../platform/http/versioning.js';
import { ItemDetailDto } from '../roadmap/item.dto.js';
import { CreateIdeaDto, IdeaDto, IdeasQuery, MergeIdeaDto, UpdateIdeaDto } from './idea.dto.js';
import { IdeasService } from './ideas.service.js';
import { checkMaySortByVoters } from './votes/voter.dto.js';

@ApiTags('Ideas')
@Controller(`${SITE_PATH}/ideas`)
export class IdeasController {
  constructor(private readonly ideas: IdeasService) {}

  @Get()
  @Access('ideas:read')
  @ApiReturns.page(IdeaDto, 'List and search ideas')
  list(@Scope() scope: SiteScope, @Query() query: IdeasQuery): Promise<Page<IdeaDto>> {
    checkMaySortByVoters(scope, query.voterProperty);
    return this.ideas.list(scope, query);
  }

  @Post()
  @Access('ideas:write')
  @ApiReturns.created(IdeaDto, "Add an idea, as the team or on someone's behalf")
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateIdeaDto): Promise<IdeaDto> {
    return this.ideas.create(scope, input);
  }

  @Get(':id')
  @Access('ideas:read')
  @ApiReturns.one(IdeaDto, 'Read an idea')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('idea') id: string): Promise<IdeaDto> {
    return this.ideas.get(scope, id);
  }

  @Patch(':id')
  @Access('ideas:write')
  @ApiReturns.one(IdeaDto, 'Approve, decline, tag or edit an idea')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('idea') id: string,
    @Body() input: UpdateIdeaDto,
    @IfMatch() check: VersionCheck,
  ): Promise<IdeaDto> {
    return this.ideas.update(scope, id, input, check);
  }

  @Post(':id/merge')
  @Access('ideas:write')
  @ApiReturns.one(
    IdeaDto,
    'Merge an idea into another idea or an item, with its votes, followers and comments',
  )
  merge(
    @Scope() scope: SiteScope,
    @IdParam('idea') id: string,
    @Body() input: MergeIdeaDto,
  ): Promise<IdeaDto> {
    return this.ideas.merge(scope, id, input);
  }

  @Post(':id/roadmap-item')
  @Access('ideas:write')
  @AlsoNeeds('roadmap:write')
  @ApiReturns.created(ItemDetailDto, 'Turn an idea into a manual item. A key also needs `roadmap:write`')
  @ApiBody({ type: PromoteDto, required: false })
  @Idempotent()
  @WithETag()
  promote(
    @Scope() scope: SiteScope,
    @IdParam('idea') id: string,
    @Body() input: PromoteDto,
  ): Promise<ItemDetailDto> {
    return this.ideas.promote(scope, id, input);
  }

  @Delete(':id')
  @Access('ideas:write')
  @ApiReturns.nothing('Delete an idea, with its votes and comments')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('idea') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.ideas.delete(scope, id, check);
  }
}
