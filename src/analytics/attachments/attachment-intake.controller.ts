import { Body, Controller, Post, Put, Req } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { addMs } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { IdParam } from '../../platform/http/operation.js';
import { AppRoute, CurrentApp } from '../apps/app-key.guard.js';
import type { CallingApp } from '../apps/app.js';
import { RESERVATION_LIFETIME, ReserveAttachmentDto } from './attachment.dto.js';
import { AttachmentsService } from './attachments.service.js';

const PATH = 'v1/ingest/attachment';

@ApiExcludeController()
@Controller(PATH)
export class AttachmentIntakeController {
  constructor(
    private readonly attachments: AttachmentsService,
    private readonly settings: Settings,
  ) {}

  @Post()
  @AppRoute('client', 201)
  async reserve(
    @CurrentApp() app: CallingApp,
    @Body() input: ReserveAttachmentDto,
    @Req() request: FastifyRequest,
  ): Promise<object> {
    const { id, createdAt } = await this.attachments.reserve(app, input);
    // Only the request's sender gets this link, so the host that it has chosen can do no harm.
    const server = this.settings.env.COPPER_PUBLIC_URL ?? `${request.protocol}://${request.host}`;
    return {
      attachment_id: id,
      upload_url: `${server}/${PATH}/${id}`,
      expires_at: addMs(createdAt, RESERVATION_LIFETIME),
    };
  }

  @Put(':id')
  @AppRoute('client')
  async receive(
    @CurrentApp() app: CallingApp,
    @IdParam('attachment') id: string,
    @Req() request: FastifyRequest,
  ): Promise<object> {
    await this.attachments.receive(app, id, request);
    return { attachment_id: id, uploaded: true };
  }
}
