import { Body, Controller, Post, Req } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { JsonObject } from '../../format/text/json.js';
import { AppRoute, CurrentApp } from '../apps/app-key.guard.js';
import { type CallingApp, checkBundleId } from '../apps/app.js';
import { readContext } from '../ingest/read-values.js';
import { SendAppFeedbackDto } from './app-feedback.dto.js';
import { AppFeedbackService } from './app-feedback.service.js';

@ApiExcludeController()
@Controller('v1/feedback')
export class AppFeedbackController {
  constructor(private readonly feedback: AppFeedbackService) {}

  @Post()
  @AppRoute('client', 201)
  async send(
    @CurrentApp() app: CallingApp,
    @Body() input: SendAppFeedbackDto,
    @Req() request: FastifyRequest,
  ): Promise<object> {
    const body = request.body as JsonObject;
    checkBundleId(app, body.bundle_id);
    const { id, createdAt } = await this.feedback.send(app, input, readContext(body), request.ip);
    return { id, created_at: createdAt };
  }
}
