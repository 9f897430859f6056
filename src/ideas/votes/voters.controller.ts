import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { RecordVoteDto, VoteCountsDto, VoterDto } from './voter.dto.js';
import { VotingService } from './voting.service.js';

@ApiTags('Votes')
@Controller(SITE_PATH)
export class VotersController {
  constructor(private readonly voting: VotingService) {}

  @Get('ideas/:id/votes')
  @Access('people:read')
  @ApiReturns.page(VoterDto, 'List who has voted on an idea')
  listOfIdea(
    @Scope() scope: SiteScope,
    @IdParam('idea') ideaId: string,
    @Query() query: PageQuery,
  ): Promise<Page<VoterDto>> {
    return this.voting.listVoters(scope, { ideaId }, query);
  }

  @Post('ideas/:id/votes')
  @Access('ideas:write')
  @ApiReturns.one(VoteCountsDto, "Vote on an idea on someone's behalf. Repeating it changes nothing")
  recordForIdea(
    @Scope() scope: SiteScope,
    @IdParam('idea') ideaId: string,
    @Body() input: RecordVoteDto,
  ): Promise<VoteCountsDto> {
    return this.voting.recordOnBehalf(scope, { ideaId }, input);
  }

  @Get('roadmap-items/:id/votes')
  @Access('people:read')
  @ApiReturns.page(VoterDto, 'List who has voted on an item')
  listOfItem(
    @Scope() scope: SiteScope,
    @IdParam('item') itemId: string,
    @Query() query: PageQuery,
  ): Promise<Page<VoterDto>> {
    return this.voting.listVoters(scope, { itemId }, query);
  }

  @Post('roadmap-items/:id/votes')
  @Access('ideas:write')
  @ApiReturns.one(VoteCountsDto, "Vote on an item on someone's behalf. Repeating it changes nothing")
  recordForItem(
    @Scope() scope: SiteScope,
    @IdParam('item') itemId: string,
    @Body() input: RecordVoteDto,
  ): Promise<VoteCountsDto> {
    return this.voting.recordOnBehalf(scope, { itemId }, input);
  }
}
