import { Controller, Get, Query } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { Access, Scope } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { AttachmentsService } from '../attachments/attachments.service.js';
import { EventsService } from '../events/events.service.js';
import { AppFeedbackService } from '../feedback/app-feedback.service.js';
import { AppUsersService } from '../users/app-users.service.js';
import { OwlEventsQuery, OwlListQuery, toEventsQuery } from './owlmetry.dto.js';
import { toOwlAttachment, toOwlEvent, toOwlPage, toOwlUser } from './replies.js';

/** These routes name no project, so the access guard takes the site from the API key or from `project_id`. */
@ApiExcludeController()
@Controller('v1')
export class OwlMetryListsController {
  constructor(
    private readonly events: EventsService,
    private readonly users: AppUsersService,
    private readonly feedback: AppFeedbackService,
    private readonly attachments: AttachmentsService,
  ) {}

  @Get('events')
  @Access('analytics:read')
  async listEvents(@Scope() scope: SiteScope, @Query() query: OwlEventsQuery): Promise<object> {
    return toOwlPage('events', await this.events.list(scope, toEventsQuery(query)), toOwlEvent);
  }

  @Get('app-users')
  @Access('people:read')
  async listUsers(
    @Scope() scope: SiteScope,
    @Query() { search, cursor, limit }: OwlListQuery,
  ): Promise<object> {
    return toOwlPage('users', await this.users.list(scope, { q: search, cursor, limit }), toOwlUser);
  }

  @Get('feedback')
  @Access('feedback:read')
  async listFeedback(@Scope() scope: SiteScope, @Query() query: OwlListQuery): Promise<object> {
    return toOwlPage('feedback', await this.feedback.list(scope, query, query.data_mode), (entry) => entry);
  }

  @Get('attachments')
  @Access('analytics:read')
  async listAttachments(@Scope() scope: SiteScope, @Query() query: OwlListQuery): Promise<object> {
    const { event_client_id: clientEventId, data_mode: dataMode, cursor, limit } = query;
    const page = await this.attachments.list(scope, { clientEventId, dataMode, cursor, limit });
    return toOwlPage('attachments', page, toOwlAttachment);
  }
}
