import { Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, CurrentCaller } from '../../platform/access/access.js';
import type { SignedInUser } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { PageQuery, type Page } from '../../platform/http/pagination.js';
import { ActiveSessionDto } from './active-session.dto.js';
import { SessionsService } from './sessions.service.js';

@ApiTags('Account')
@Controller('api/v1/account/sessions')
export class SessionsController {
  constructor(
    private readonly db: Database,
    private readonly sessions: SessionsService,
  ) {}

  @Get()
  @Access('user')
  @ApiReturns.page(ActiveSessionDto, 'List your sessions, newest first')
  list(@CurrentCaller() user: SignedInUser, @Query() query: PageQuery): Promise<Page<ActiveSessionDto>> {
    return this.sessions.list(user, query);
  }

  @Post('end-others')
  @Access('user')
  @ApiReturns.done('End all of your sessions but this one')
  endOthers(@CurrentCaller() { id, sessionId }: SignedInUser): Promise<void> {
    return this.sessions.endAllOf(this.db, id, sessionId);
  }

  @Delete(':id')
  @Access('user')
  @ApiReturns.nothing('End one of your sessions')
  revoke(@CurrentCaller() user: SignedInUser, @IdParam('session') id: string): Promise<void> {
    return this.sessions.revoke(user, id);
  }
}
