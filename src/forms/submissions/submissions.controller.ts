import { Body, Controller, Delete, Get, Patch, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { SubmissionExport } from './submission-export.js';
import { MarkSubmissionDto, SubmissionDto, SubmissionFilters, SubmissionsQuery } from './submission.dto.js';
import { SubmissionsService } from './submissions.service.js';

@ApiTags('Forms')
@Controller(SITE_PATH)
export class SubmissionsController {
  constructor(
    private readonly submissions: SubmissionsService,
    private readonly exporter: SubmissionExport,
  ) {}

  @Get('forms/:id/submissions')
  @Access('forms:read')
  @ApiReturns.page(SubmissionDto, "List a form's submissions, newest first")
  list(
    @Scope() scope: SiteScope,
    @IdParam('form') id: string,
    @Query() query: SubmissionsQuery,
  ): Promise<Page<SubmissionDto>> {
    return this.submissions.list(scope, id, query);
  }

  @Get('forms/:id/submissions/export')
  @Access('forms:read')
  @ApiReturns.download(['text/csv'], 'Export them as CSV')
  export(
    @Scope() scope: SiteScope,
    @IdParam('form') id: string,
    @Query() filters: SubmissionFilters,
  ): Promise<StreamableFile> {
    return this.exporter.toCsv(scope, id, filters);
  }

  @Get('submissions/:id')
  @Access('forms:read')
  @ApiReturns.one(SubmissionDto, 'Read a submission')
  get(@Scope() scope: SiteScope, @IdParam('submission') id: string): Promise<SubmissionDto> {
    return this.submissions.get(scope, id);
  }

  @Patch('submissions/:id')
  @Access('forms:write')
  @ApiReturns.one(SubmissionDto, 'Mark a submission as spam, or as not spam')
  mark(
    @Scope() scope: SiteScope,
    @IdParam('submission') id: string,
    @Body() input: MarkSubmissionDto,
  ): Promise<SubmissionDto> {
    return this.submissions.mark(scope, id, input);
  }

  @Delete('submissions/:id')
  @Access('forms:write')
  @ApiReturns.nothing('Delete a submission with its files. Its thread stays')
  delete(@Scope() scope: SiteScope, @IdParam('submission') id: string): Promise<void> {
    return this.submissions.delete(scope, id);
  }
}
