import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../platform/access/access.js';
import type { TeamScope } from '../platform/access/scope.js';
import { ApiReturns } from '../platform/http/operation.js';
import { AttentionDto, AttentionQuery } from './attention.dto.js';
import { AttentionService } from './attention.service.js';
import { FeaturesInUseDto, FeaturesQuery } from './features-in-use.dto.js';
import { FeaturesInUseService } from './features-in-use.service.js';
import { SearchQuery, SearchResultsDto } from './search.dto.js';
import { SearchService } from './search.service.js';

@ApiTags('Overview')
@Controller(TEAM_PATH)
export class OverviewController {
  constructor(
    private readonly attention: AttentionService,
    private readonly features: FeaturesInUseService,
    private readonly searcher: SearchService,
  ) {}

  @Get('attention')
  @Access('overview:read')
  @ApiReturns.one(AttentionDto, 'Count what is waiting for the team, across all sites')
  countWaiting(@Scope() scope: TeamScope, @Query() query: AttentionQuery): Promise<AttentionDto> {
    return this.attention.count(scope, query);
  }

  @Get('features')
  @Access('overview:read')
  @ApiReturns.one(FeaturesInUseDto, "Find out which of Copper's optional features are in use")
  featuresInUse(@Scope() scope: TeamScope, @Query() query: FeaturesQuery): Promise<FeaturesInUseDto> {
    return this.features.find(scope, query);
  }

  @Get('search')
  @Access('overview:read')
  @ApiReturns.one(SearchResultsDto, 'Search everything that your role may read')
  search(@Scope() scope: TeamScope, @Query() query: SearchQuery): Promise<SearchResultsDto> {
    return this.searcher.search(scope, query);
  }
}
