import { Body, Controller, Delete, Get, Param, Patch, Post, Query, Res } from '@nestjs/common';
import { ApiResponse, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { ideaSubject } from '../../ideas/subject.js';
import { DeletedDto, pageInEnvelope, PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import type { CachedResponse } from '../core/cached-response.js';
import { ResponseCache } from '../core/response-cache.js';
import { pathOf } from '../core/visible-subject.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { CastVoteDto, PublicVotesDto } from '../votes/vote.dto.js';
import { VotesService } from '../votes/votes.service.js';
import {
  EditIdeaDto,
  ProposeIdeaDto,
  PublicIdeaDto,
  PublicIdeasQuery,
  SimilarDto,
  SimilarQuery,
} from './public-idea.dto.js';
import { PublicIdeasService } from './public-ideas.service.js';
import { SimilarService } from './similar.service.js';

@ApiTags('Public')
@Controller(`${PROJECT_PATH}/ideas`)
export class PublicIdeasController {
  constructor(
    private readonly responses: ResponseCache,
    private readonly ideas: PublicIdeasService,
    private readonly similar: SimilarService,
    private readonly votes: VotesService,
  ) {}

  @Get()
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.page(PublicIdeaDto, 'List and search the public ideas')
  list(@CurrentVisit() visit: Visit, @Query() query: PublicIdeasQuery): Promise<CachedResponse> {
    return this.responses.forVisit(
      visit,
      pageInEnvelope(`${visit.portal.apiPath}/ideas`, query, () => this.ideas.list(visit, query)),
    );
  }

  @Post()
  @PublicApiRoute(VISITOR.wellFormed, 'feedback')
  @PublicApiReturns.created(PublicIdeaDto, "Propose an idea, with its author's vote")
  propose(@CurrentVisit() visit: Visit, @Body() input: ProposeIdeaDto): Promise<PublicIdeaDto> {
    return this.ideas.propose(visit, input);
  }

  @Get('similar')
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data([SimilarDto], 'List up to five ideas and items whose titles are like this one')
  listSimilar(@CurrentVisit() { portal }: Visit, @Query() { q }: SimilarQuery): Promise<SimilarDto[]> {
    return this.similar.find(portal, q);
  }

  @Get(':id')
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data(PublicIdeaDto, 'Read an idea')
  @ApiResponse({
    status: 301,
    description: 'It has been merged. `Location` names the other idea, or the item.',
  })
  async get(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<PublicIdeaDto | null> {
    const subject = await this.ideas.resolve(visit, id);
    if (subject.id === id.toLowerCase()) return this.ideas.get(visit, subject.id);
    reply.status(301).header('location', visit.portal.apiPath + pathOf(subject));
    return null;
  }

  @Patch(':id')
  @PublicApiRoute(VISITOR.wellFormed, 'feedback')
  @PublicApiReturns.data(PublicIdeaDto, 'Edit your own idea, until someone else has voted or commented')
  edit(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Body() input: EditIdeaDto,
  ): Promise<PublicIdeaDto> {
    return this.ideas.edit(visit, id, input);
  }

  @Delete(':id')
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.data(DeletedDto, 'Delete your own idea, until someone else has voted or commented')
  async withdraw(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<DeletedDto> {
    await this.ideas.withdraw(visit, id);
    return { deleted: true };
  }

  @Post(':id/vote')
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.data(PublicVotesDto, 'Vote on an idea. The same vote again takes it back')
  vote(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Body() { vote_type }: CastVoteDto,
  ): Promise<PublicVotesDto> {
    return this.votes.toggle(visit, ideaSubject(id), vote_type);
  }
}
