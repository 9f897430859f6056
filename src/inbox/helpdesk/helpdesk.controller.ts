import { Body, Controller, Get, Post, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { FeedbackDto, MessageDto } from '../feedback.dto.js';
import { HelpdeskSettingsDto, SaveHelpdeskSettingsDto } from './helpdesk-settings.dto.js';
import { HelpdeskService } from './helpdesk.service.js';
import { HelpdeskReportDto, ReportQuery } from './report.dto.js';
import { CustomerMessageDto, OpenTicketDto } from './ticket.dto.js';
import { TicketsService } from './tickets.service.js';

@ApiTags('Helpdesk')
@Controller(SITE_PATH)
export class HelpdeskController {
  constructor(
    private readonly helpdesk: HelpdeskService,
    private readonly tickets: TicketsService,
  ) {}

  @Get('helpdesk')
  @Access('feedback:read')
  @ApiReturns.one(HelpdeskSettingsDto, 'Read the settings of the helpdesk')
  @WithETag()
  getSettings(@Scope() scope: SiteScope): Promise<HelpdeskSettingsDto> {
    return this.helpdesk.getSettings(scope);
  }

  @Put('helpdesk')
  @Access('helpdesk:write')
  @ApiReturns.one(HelpdeskSettingsDto, 'Change those settings. A field that is left out stays')
  @WithETag()
  saveSettings(
    @Scope() scope: SiteScope,
    @Body() input: SaveHelpdeskSettingsDto,
    @IfMatch() check: VersionCheck,
  ): Promise<HelpdeskSettingsDto> {
    return this.helpdesk.saveSettings(scope, input, check);
  }

  @Get('helpdesk/report')
  @Access('feedback:read')
  @ApiReturns.one(HelpdeskReportDto, 'Report response times and breaches, by assignee and by type')
  report(@Scope() scope: SiteScope, @Query() query: ReportQuery): Promise<HelpdeskReportDto> {
    return this.helpdesk.report(scope, query);
  }

  @Post('feedback')
  @Access('feedback:write')
  @ApiReturns.created(FeedbackDto, "Open a ticket on a customer's behalf")
  @Idempotent()
  @WithETag()
  open(@Scope() scope: SiteScope, @Body() input: OpenTicketDto): Promise<FeedbackDto> {
    return this.tickets.open(scope, input);
  }

  @Post('feedback/:id/customer-messages')
  @Access('feedback:write')
  @ApiReturns.created(MessageDto, "Add the customer's reply to a ticket that was opened through the API")
  @Idempotent()
  relay(
    @Scope() scope: SiteScope,
    @IdParam('feedback') id: string,
    @Body() input: CustomerMessageDto,
  ): Promise<MessageDto> {
    return this.tickets.relay(scope, id, input);
  }
}
