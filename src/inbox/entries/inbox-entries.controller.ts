import { Body, Controller, Get, Post, Put, Query } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../../platform/access/access.js';
import type { SiteScope, TeamScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { InboxEntriesService } from './inbox-entries.service.js';
import {
  InboxEntriesQuery,
  InboxEntryDto,
  InboxMailDto,
  MarkEntriesReadDto,
  UnreadDto,
} from './inbox-entry.dto.js';
import { InboxMailer } from './inbox-mailer.js';

@ApiTags('Inbox')
@Controller(TEAM_PATH)
export class InboxEntriesController {
  constructor(
    private readonly entries: InboxEntriesService,
    private readonly mailer: InboxMailer,
  ) {}

  @Get('inbox')
  @Access('feedback:read')
  @ApiReturns.page(
    InboxEntryDto,
    'List the feedback, replies, ideas and comments that people have sent, newest first. Ideas and comments need `ideas:read`',
  )
  list(@Scope() scope: TeamScope, @Query() query: InboxEntriesQuery): Promise<Page<InboxEntryDto>> {
    return this.entries.list(scope, query);
  }

  @Get('inbox/unread')
  @Access('feedback:read')
  @ApiReturns.one(UnreadDto, 'Count the unread entries')
  countUnread(@Scope() scope: TeamScope): Promise<UnreadDto> {
    return this.entries.countUnread(scope);
  }

  @Post('sites/:site/inbox/read')
  @Access('feedback:write')
  @ApiReturns.done("Mark a site's entries as read, or those of one thread, idea or item")
  @ApiBody({ type: MarkEntriesReadDto, required: false })
  markRead(@Scope() scope: SiteScope, @Body() input: MarkEntriesReadDto): Promise<void> {
    return this.entries.markRead(scope, input);
  }

  @Get('inbox/mail')
  @Access('inbox:subscribe')
  @ApiReturns.one(InboxMailDto, 'Read what you get an email about')
  getMail(@Scope() scope: TeamScope): Promise<InboxMailDto> {
    return this.mailer.getChoice(scope);
  }

  @Put('inbox/mail')
  @Access('inbox:subscribe')
  @ApiReturns.one(InboxMailDto, 'Choose what you get an email about')
  setMail(@Scope() scope: TeamScope, @Body() input: InboxMailDto): Promise<InboxMailDto> {
    return this.mailer.setChoice(scope, input);
  }
}
