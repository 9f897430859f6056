import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { itemSubject } from '../../ideas/subject.js';
import { checkMaySortByVoters } from '../../ideas/votes/voter.dto.js';
import { Access, AlsoNeeds, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { RankingQuery, RankingService } from './ranking.service.js';
import { CastVoteDto, PortalItemDto, PublicVotesDto } from './vote.dto.js';
import { VotesService } from './votes.service.js';

@Controller()
export class VotesController {
  constructor(
    private readonly votes: VotesService,
    private readonly ranking: RankingService,
  ) {}

  @Post(`${PROJECT_PATH}/roadmap/:id/vote`)
  @ApiTags('Public')
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.data(PublicVotesDto, 'Vote on an item. The same vote again takes it back')
  toggle(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Body() { vote_type }: CastVoteDto,
  ): Promise<PublicVotesDto> {
    return this.votes.toggle(visit, itemSubject(id), vote_type);
  }

  @Get(`${SITE_PATH}/portal/items`)
  @ApiTags('Portal')
  @Access('portal:read')
  @AlsoNeeds('roadmap:read')
  @ApiReturns.page(
    PortalItemDto,
    'List items with their votes and whether they are hidden, most wanted first',
  )
  rank(@Scope() scope: SiteScope, @Query() query: RankingQuery): Promise<Page<PortalItemDto>> {
    checkMaySortByVoters(scope, query.voterProperty);
    return this.ranking.list(scope, query);
  }
}
