import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { MessageDeliveriesService } from './message-deliveries.service.js';
import { MessagePreviewService } from './message-preview.service.js';
import {
  CreateMessageDto,
  MessageDeliveriesQuery,
  MessageDeliveryDto,
  MessageDetailDto,
  MessagePreviewDto,
  MessagesQuery,
  MessageSummaryDto,
  PreviewMessageDto,
  ReachDto,
  RecipientsDto,
  UpdateMessageDto,
} from './message.dto.js';
import { MessagesService } from './messages.service.js';

@ApiTags('Messages')
@Controller(SITE_PATH)
export class MessagesController {
  constructor(
    private readonly messages: MessagesService,
    private readonly previews: MessagePreviewService,
    private readonly deliveries: MessageDeliveriesService,
  ) {}

  @Get('messages')
  @Access('messages:read')
  @ApiReturns.page(MessageSummaryDto, 'List messages with their figures, newest first')
  list(@Scope() scope: SiteScope, @Query() query: MessagesQuery): Promise<Page<MessageSummaryDto>> {
    return this.messages.list(scope, query);
  }

  @Post('messages')
  @Access('messages:write')
  @ApiReturns.created(MessageDetailDto, 'Send or schedule a message')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateMessageDto): Promise<MessageDetailDto> {
    return this.messages.create(scope, input);
  }

  @Post('messages/reach')
  @Access('messages:write')
  @ApiReturns.one(ReachDto, 'Count whom a message would reach')
  reach(@Scope() scope: SiteScope, @Body() input: RecipientsDto): Promise<ReachDto> {
    return this.messages.reach(scope, input);
  }

  @Post('messages/preview')
  @Access('messages:write')
  @ApiReturns.one(MessagePreviewDto, 'Show a message or a template as each channel would send it')
  preview(@Scope() scope: SiteScope, @Body() input: PreviewMessageDto): Promise<MessagePreviewDto> {
    return this.previews.preview(scope, input);
  }

  @Get('messages/:id')
  @Access('messages:read')
  @ApiReturns.one(MessageDetailDto, 'Read a message with its progress')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('message') id: string): Promise<MessageDetailDto> {
    return this.messages.get(scope, id);
  }

  @Patch('messages/:id')
  @Access('messages:write')
  @ApiReturns.one(MessageDetailDto, 'Edit or reschedule a message that has not started')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('message') id: string,
    @Body() input: UpdateMessageDto,
    @IfMatch() check: VersionCheck,
  ): Promise<MessageDetailDto> {
    return this.messages.update(scope, id, input, check);
  }

  @Post('messages/:id/pause')
  @Access('messages:write')
  @ApiReturns.one(MessageDetailDto, 'Pause a message that is being sent')
  pause(@Scope() scope: SiteScope, @IdParam('message') id: string): Promise<MessageDetailDto> {
    return this.messages.setPaused(scope, id, true);
  }

  @Post('messages/:id/resume')
  @Access('messages:write')
  @ApiReturns.one(MessageDetailDto, 'Resume a paused message')
  resume(@Scope() scope: SiteScope, @IdParam('message') id: string): Promise<MessageDetailDto> {
    return this.messages.setPaused(scope, id, false);
  }

  @Post('messages/:id/cancel')
  @Access('messages:write')
  @ApiReturns.one(MessageDetailDto, 'Cancel what has not been sent of a message')
  cancel(@Scope() scope: SiteScope, @IdParam('message') id: string): Promise<MessageDetailDto> {
    return this.messages.cancel(scope, id);
  }

  @Delete('messages/:id')
  @Access('messages:write')
  @ApiReturns.nothing('Delete a message with its deliveries')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('message') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.messages.delete(scope, id, check);
  }

  @Get('messages/:id/deliveries')
  @Access('messages:read')
  @ApiReturns.page(MessageDeliveryDto, 'List what became of a message for each recipient')
  listDeliveries(
    @Scope() scope: SiteScope,
    @IdParam('message') id: string,
    @Query() query: MessageDeliveriesQuery,
  ): Promise<Page<MessageDeliveryDto>> {
    return this.deliveries.ofMessage(scope, id, query);
  }

  @Get('people/:id/deliveries')
  @Access('messages:read')
  @ApiReturns.page(MessageDeliveryDto, 'List the messages to a person, newest first')
  listOfPerson(
    @Scope() scope: SiteScope,
    @IdParam('person') id: string,
    @Query() query: MessageDeliveriesQuery,
  ): Promise<Page<MessageDeliveryDto>> {
    return this.deliveries.ofPerson(scope, id, query);
  }
}
