import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import type { Subject } from '../../ideas/subject.js';
import { pageInEnvelope, PublicApiReturns, PublicPageQuery } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import type { CachedResponse } from '../core/cached-response.js';
import { ResponseCache } from '../core/response-cache.js';
import { pathOf } from '../core/visible-subject.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { DiscussionService } from './discussion.service.js';
import { FollowingDto, PostCommentDto, PublicCommentDto } from './public-comment.dto.js';
import { SubjectParam } from './subject-param.js';
/** Ideas and items have the same routes for comments and following. OpenAPI names operations after their class. */
@ApiTags('Public')
@ApiParam({ name: 'id', type: String })
abstract class DiscussionController {
  constructor(
    private readonly responses: ResponseCache,
    private readonly discussion: DiscussionService,
  ) {}

  @Get('comments')
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.page(PublicCommentDto, 'List its comments: the pinned one, and then the oldest first')
  listComments(
    @CurrentVisit() visit: Visit,
    @SubjectParam() subject: Subject,
    @Query() query: PublicPageQuery,
  ): Promise<CachedResponse> {
    const path = `${visit.portal.apiPath}${pathOf(subject)}/comments`;
    return this.responses.forVisit(
      visit,
      pageInEnvelope(path, query, () => this.discussion.listComments(visit, subject, query)),
    );
  }

  @Post('comments')
  @PublicApiRoute(VISITOR.wellFormed, 'feedback')
  @PublicApiReturns.created(PublicCommentDto, 'Comment on it, which also follows it')
  comment(
    @CurrentVisit() visit: Visit,
    @SubjectParam() subject: Subject,
    @Body() input: PostCommentDto,
  ): Promise<PublicCommentDto> {
    return this.discussion.comment(visit, subject, input);
  }

  @Get('follow')
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data(FollowingDto, 'Whether this visitor follows it')
  isFollowing(@CurrentVisit() visit: Visit, @SubjectParam() subject: Subject): Promise<FollowingDto> {
    return this.discussion.isFollowing(visit, subject);
  }

  @Post('follow')
  @PublicApiRoute(VISITOR.wellFormed, 'write')
  @PublicApiReturns.data(FollowingDto, 'Follow it, or stop')
  follow(
    @CurrentVisit() visit: Visit,
    @SubjectParam() subject: Subject,
    @Body() { following }: FollowingDto,
  ): Promise<FollowingDto> {
    return this.discussion.follow(visit, subject, following);
  }
}

@Controller(`${PROJECT_PATH}/ideas/:id`)
export class IdeaDiscussionController extends DiscussionController {}

@Controller(`${PROJECT_PATH}/items/:id`)
export class ItemDiscussionController extends DiscussionController {}
