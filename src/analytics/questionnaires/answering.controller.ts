import { Body, Controller, Get, Param, Post, Query, Req } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { JsonObject } from '../../format/text/json.js';
import { AppRoute, CurrentApp } from '../apps/app-key.guard.js';
import { type CallingApp, checkBundleId } from '../apps/app.js';
import { readContext } from '../ingest/read-values.js';
import { AnswerDto, AskQuery, DismissDto } from './answering.dto.js';
import { AnsweringService } from './answering.service.js';

@ApiExcludeController()
@Controller('v1/questionnaires')
export class AnsweringController {
  constructor(private readonly answering: AnsweringService) {}

  @Post('dismiss')
  @AppRoute('client')
  async dismiss(@CurrentApp() app: CallingApp, @Body() input: DismissDto): Promise<object> {
    checkBundleId(app, input.bundle_id);
    return { dismissed_at: await this.answering.dismiss(app, input.user_id) };
  }

  @Get(':questionnaire')
  @AppRoute('client')
  ask(
    @CurrentApp() app: CallingApp,
    @Param('questionnaire') slug: string,
    @Query() query: AskQuery,
  ): Promise<object> {
    checkBundleId(app, query.bundle_id);
    return this.answering.ask(app, slug, query);
  }

  @Post(':questionnaire/responses')
  @AppRoute('client', 201)
  answer(
    @CurrentApp() app: CallingApp,
    @Param('questionnaire') slug: string,
    @Body() input: AnswerDto,
    @Req() request: FastifyRequest,
  ): Promise<object> {
    const body = request.body as JsonObject;
    checkBundleId(app, body.bundle_id);
    return this.answering.answer(app, slug, input, { ...readContext(body), app_id: app.appId });
  }
}
