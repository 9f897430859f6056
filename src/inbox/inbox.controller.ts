import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { Access, AlsoNeeds, Scope, TEAM_PATH } from '../platform/access/access.js';
import type { SiteScope, TeamScope } from '../platform/access/scope.js';
import { Idempotent } from '../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../platform/http/operation.js';
import type { Page } from '../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../platform/http/versioning.js';
import { ItemDetailDto } from '../roadmap/item.dto.js';
import { FeedbackDto, InboxQuery, MessageDto, ReplyDto, ThreadDto, TriageDto } from './feedback.dto.js';
import { InboxService } from './inbox.service.js';
import { PromoteDto } from './promotion.js';
import { TriageService } from './triage.service.js';

const ONE = 'sites/:site/feedback/:id';

@ApiTags('Feedback')
@Controller(TEAM_PATH)
export class InboxController {
  constructor(
    private readonly inbox: InboxService,
    private readonly triage: TriageService,
  ) {}

  @Get('feedback')
  @Access('feedback:read')
  @ApiReturns.page(FeedbackDto, "List the feedback of the team's sites, newest first")
  list(@Scope() scope: TeamScope, @Query() query: InboxQuery): Promise<Page<FeedbackDto>> {
    return this.inbox.list(scope, query);
  }

  @Get('sites/:site/feedback')
  @Access('feedback:read')
  @ApiReturns.page(FeedbackDto, "List a site's feedback, newest first")
  listOfSite(@Scope() scope: SiteScope, @Query() query: InboxQuery): Promise<Page<FeedbackDto>> {
    return this.inbox.list(scope, query);
  }

  @Get(ONE)
  @Access('feedback:read')
  @ApiReturns.one(ThreadDto, 'Read feedback with its messages and notes')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('feedback') id: string): Promise<ThreadDto> {
    return this.inbox.thread(scope, id);
  }

  @Patch(ONE)
  @Access('feedback:write')
  @ApiReturns.one(FeedbackDto, 'Set the status, priority, category, assignee or item of feedback')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('feedback') id: string,
    @Body() input: TriageDto,
    @IfMatch() check: VersionCheck,
  ): Promise<FeedbackDto> {
    return this.triage.update(scope, id, input, check);
  }

  @Post(`${ONE}/messages`)
  @Access('feedback:write')
  @ApiReturns.created(MessageDto, 'Reply to feedback, or add a note')
  @Idempotent()
  reply(
    @Scope() scope: SiteScope,
    @IdParam('feedback') id: string,
    @Body() input: ReplyDto,
  ): Promise<MessageDto> {
    return this.triage.reply(scope, id, input);
  }

  @Post(`${ONE}/roadmap-item`)
  @Access('feedback:write')
  @AlsoNeeds('roadmap:write')
  @ApiReturns.created(
    ItemDetailDto,
    'Turn feedback into a manual item, which is private by default. A key also needs `roadmap:write`',
  )
  @ApiBody({ type: PromoteDto, required: false })
  @Idempotent()
  @WithETag()
  promote(
    @Scope() scope: SiteScope,
    @IdParam('feedback') id: string,
    @Body() input: PromoteDto,
  ): Promise<ItemDetailDto> {
    return this.triage.promote(scope, id, input);
  }

  @Delete(ONE)
  @Access('feedback:write')
  @ApiReturns.nothing('Delete feedback with its messages')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('feedback') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.triage.delete(scope, id, check);
  }
}
