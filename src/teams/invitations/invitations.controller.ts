import { Body, Controller, Delete, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../../platform/access/access.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { InvitationDto, InviteDto } from './invitation.dto.js';
import { InvitationsService } from './invitations.service.js';

@ApiTags('Members')
@Controller(`${TEAM_PATH}/invitations`)
export class InvitationsController {
  constructor(private readonly invitations: InvitationsService) {}

  @Get()
  @Access('members:write')
  @ApiReturns.page(InvitationDto, 'List the open invitations')
  list(@Scope() scope: TeamScope, @Query() query: PageQuery): Promise<Page<InvitationDto>> {
    return this.invitations.list(scope, query);
  }

  @Post()
  @Access('members:write')
  @RateLimit('invitationsByUser')
  @ApiReturns.created(InvitationDto, 'Invite someone by mail')
  @Idempotent()
  invite(@Scope() scope: TeamScope, @Body() input: InviteDto): Promise<InvitationDto> {
    return this.invitations.invite(scope, input);
  }

  @Delete(':id')
  @Access('members:write')
  @ApiReturns.nothing('Withdraw an invitation')
  withdraw(@Scope() scope: TeamScope, @IdParam('invitation') id: string): Promise<void> {
    return this.invitations.withdraw(scope, id);
  }
}
