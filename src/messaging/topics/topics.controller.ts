import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { CreateTopicDto, TopicDto, UpdateTopicDto } from './topic.dto.js';
import { TopicsService } from './topics.service.js';

@ApiTags('Topics')
@Controller(`${SITE_PATH}/topics`)
export class TopicsController {
  constructor(private readonly topics: TopicsService) {}

  @Get()
  @Access('messages:read')
  @ApiReturns.page(TopicDto, 'List topics, oldest first')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<TopicDto>> {
    return this.topics.list(scope, query);
  }

  @Post()
  @Access('messages:write')
  @ApiReturns.created(TopicDto, 'Add a topic')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateTopicDto): Promise<TopicDto> {
    return this.topics.create(scope, input);
  }

  @Get(':id')
  @Access('messages:read')
  @ApiReturns.one(TopicDto, 'Read a topic')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('topic') id: string): Promise<TopicDto> {
    return this.topics.get(scope, id);
  }

  @Patch(':id')
  @Access('messages:write')
  @ApiReturns.one(TopicDto, 'Edit a topic')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('topic') id: string,
    @Body() input: UpdateTopicDto,
    @IfMatch() check: VersionCheck,
  ): Promise<TopicDto> {
    return this.topics.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('messages:write')
  @ApiReturns.nothing('Delete a topic')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('topic') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.topics.delete(scope, id, check);
  }
}
