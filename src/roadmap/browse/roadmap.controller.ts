import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../../platform/access/access.js';
import type { SiteScope, TeamScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { WithETag } from '../../platform/http/versioning.js';
import { ItemDetailDto, ItemDto } from '../item.dto.js';
import { ItemFilters, ItemsQuery } from './item-filters.js';
import { ItemListService } from './item-list.service.js';
import { FilterValuesDto, SummaryDto } from './overview.dto.js';
import { OverviewService } from './overview.service.js';

@ApiTags('Roadmap')
@Controller(TEAM_PATH)
export class RoadmapController {
  constructor(
    private readonly items: ItemListService,
    private readonly overview: OverviewService,
  ) {}

  @Get('roadmap-summary')
  @Access('roadmap:read')
  @ApiReturns.one(SummaryDto, 'Count items and tasks by status, priority, phase and site')
  summary(@Scope() scope: TeamScope, @Query() filters: ItemFilters): Promise<SummaryDto> {
    return this.overview.summary(scope, filters);
  }

  @Get('roadmap-filters')
  @Access('roadmap:read')
  @ApiReturns.one(FilterValuesDto, 'List the values that each filter can take')
  filterValues(@Scope() scope: TeamScope, @Query() filters: ItemFilters): Promise<FilterValuesDto> {
    return this.overview.filterValues(scope, filters);
  }

  @Get('roadmap-items')
  @Access('roadmap:read')
  @ApiReturns.page(ItemDto, "List and search the items of all the team's sites")
  listOfTeam(@Scope() scope: TeamScope, @Query() query: ItemsQuery): Promise<Page<ItemDto>> {
    return this.items.list(scope, query);
  }

  @Get('sites/:site/roadmap-items')
  @Access('roadmap:read')
  @ApiReturns.page(ItemDto, "List and search the site's items")
  listOfSite(@Scope() scope: SiteScope, @Query() query: ItemsQuery): Promise<Page<ItemDto>> {
    return this.items.list(scope, query);
  }

  @Get('sites/:site/roadmap-items/:id')
  @Access('roadmap:read')
  @ApiReturns.one(ItemDetailDto, 'Read an item with its description, also a removed one')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('item') id: string): Promise<ItemDetailDto> {
    return this.items.get(scope, id);
  }
}
