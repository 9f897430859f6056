import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import {
  CreateQuestionnaireDto,
  QuestionnaireDto,
  QuestionnaireResponseDto,
  QuestionnaireResultsDto,
  ResponsesQuery,
  ResultsQuery,
  UpdateQuestionnaireDto,
} from './questionnaire.dto.js';
import { QuestionnairesService } from './questionnaires.service.js';

@ApiTags('Questionnaires')
@Controller(`${SITE_PATH}/questionnaires`)
export class QuestionnairesController {
  constructor(private readonly questionnaires: QuestionnairesService) {}

  @Get()
  @Access('analytics:read')
  @ApiReturns.page(QuestionnaireDto, 'List the questionnaires that apps can show, by slug')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<QuestionnaireDto>> {
    return this.questionnaires.list(scope, query);
  }

  @Post()
  @Access('analytics:write')
  @ApiReturns.created(QuestionnaireDto, 'Add a questionnaire')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateQuestionnaireDto): Promise<QuestionnaireDto> {
    return this.questionnaires.create(scope, input);
  }

  @Get(':id')
  @Access('analytics:read')
  @ApiReturns.one(QuestionnaireDto, 'Read a questionnaire')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('questionnaire') id: string): Promise<QuestionnaireDto> {
    return this.questionnaires.get(scope, id);
  }

  @Get(':id/responses')
  @Access('analytics:read')
  @ApiReturns.page(QuestionnaireResponseDto, 'List its responses and drafts, newest first')
  listResponses(
    @Scope() scope: SiteScope,
    @IdParam('questionnaire') id: string,
    @Query() query: ResponsesQuery,
  ): Promise<Page<QuestionnaireResponseDto>> {
    return this.questionnaires.listResponses(scope, id, query);
  }

  @Get(':id/results')
  @Access('analytics:read')
  @ApiReturns.one(QuestionnaireResultsDto, 'Count the answers to each question')
  results(
    @Scope() scope: SiteScope,
    @IdParam('questionnaire') id: string,
    @Query() query: ResultsQuery,
  ): Promise<QuestionnaireResultsDto> {
    return this.questionnaires.results(scope, id, query);
  }

  @Patch(':id')
  @Access('analytics:write')
  @ApiReturns.one(QuestionnaireDto, 'Edit a questionnaire')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('questionnaire') id: string,
    @Body() input: UpdateQuestionnaireDto,
    @IfMatch() check: VersionCheck,
  ): Promise<QuestionnaireDto> {
    return this.questionnaires.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('analytics:write')
  @ApiReturns.nothing('Delete a questionnaire with its responses')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('questionnaire') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.questionnaires.delete(scope, id, check);
  }
}
