import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../../platform/access/access.js';
import type { SiteScope, TeamScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { ChangeDto, FeedEntryDto, FeedQuery } from './change.dto.js';
import { HistoryService } from './history.service.js';

@ApiTags('Roadmap')
@Controller(TEAM_PATH)
export class HistoryController {
  constructor(private readonly history: HistoryService) {}

  @Get('sites/:site/roadmap-items/:id/history')
  @Access('roadmap:read')
  @ApiReturns.page(ChangeDto, "List an item's changes, newest first")
  ofItem(
    @Scope() scope: SiteScope,
    @IdParam('item') id: string,
    @Query() query: PageQuery,
  ): Promise<Page<ChangeDto>> {
    return this.history.ofItem(scope, id, query);
  }

  @Get('roadmap-changes')
  @Access('roadmap:read')
  @ApiReturns.page(FeedEntryDto, 'List recent changes across sites, without the text of descriptions')
  feed(@Scope() scope: TeamScope, @Query() query: FeedQuery): Promise<Page<FeedEntryDto>> {
    return this.history.feed(scope, query);
  }
}
