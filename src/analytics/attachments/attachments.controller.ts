import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { AttachmentsQuery, EventAttachmentDto } from './attachment.dto.js';
import { AttachmentsService } from './attachments.service.js';

@ApiTags('Events')
@Controller(`${SITE_PATH}/event-attachments`)
export class AttachmentsController {
  constructor(private readonly attachments: AttachmentsService) {}

  @Get()
  @Access('analytics:read')
  @ApiReturns.page(EventAttachmentDto, 'List the files that apps have attached to events, newest first')
  list(@Scope() scope: SiteScope, @Query() query: AttachmentsQuery): Promise<Page<EventAttachmentDto>> {
    return this.attachments.list(scope, query);
  }
}
