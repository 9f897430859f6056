import { Body, Controller, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { PromoteDto } from '../../inbox/promotion.js';
import { Access, AlsoNeeds, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { ItemDetailDto } from '../../roadmap/item.dto.js';
import { CountedIssueDto, IssueDto, IssuesQuery, UpdateIssueDto } from './issue.dto.js';
import { IssuesService } from './issues.service.js';

@ApiTags('Issues')
@Controller(`${SITE_PATH}/issues`)
export class IssuesController {
  constructor(private readonly issues: IssuesService) {}

  @Get()
  @Access('analytics:read')
  @ApiReturns.page(CountedIssueDto, 'List the issues that errors are grouped into, the last seen first')
  list(@Scope() scope: SiteScope, @Query() query: IssuesQuery): Promise<Page<CountedIssueDto>> {
    return this.issues.list(scope, query);
  }

  @Get(':id')
  @Access('analytics:read')
  @ApiReturns.one(CountedIssueDto, 'Read an issue. Its errors are the events with its `issueId`')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('issue') id: string): Promise<CountedIssueDto> {
    return this.issues.get(scope, id);
  }

  @Patch(':id')
  @Access('analytics:write')
  @ApiReturns.one(IssueDto, 'Resolve, snooze, ignore or reopen an issue')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('issue') id: string,
    @Body() input: UpdateIssueDto,
    @IfMatch() check: VersionCheck,
  ): Promise<IssueDto> {
    return this.issues.update(scope, id, input, check);
  }

  @Post(':id/promote')
  @Access('analytics:write')
  @AlsoNeeds('roadmap:write')
  @ApiReturns.created(
    ItemDetailDto,
    'Turn an issue into a manual item, private by default. A key also needs `roadmap:write`',
  )
  @ApiBody({ type: PromoteDto, required: false })
  @Idempotent()
  @WithETag()
  promote(
    @Scope() scope: SiteScope,
    @IdParam('issue') id: string,
    @Body() input: PromoteDto,
  ): Promise<ItemDetailDto> {
    return this.issues.promote(scope, id, input);
  }
}
