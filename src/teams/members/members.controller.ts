import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../../platform/access/access.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { MemberDto, UpdateMemberDto } from './member.dto.js';
import { MembersService } from './members.service.js';

@ApiTags('Members')
@Controller(TEAM_PATH)
export class MembersController {
  constructor(private readonly members: MembersService) {}

  @Get('members')
  @Access('members:read')
  @ApiReturns.page(MemberDto, "List the team's members")
  list(@Scope() scope: TeamScope, @Query() query: PageQuery): Promise<Page<MemberDto>> {
    return this.members.list(scope, query);
  }

  @Get('members/:id')
  @Access('members:read')
  @ApiReturns.one(MemberDto, 'Read a member')
  @WithETag()
  get(@Scope() scope: TeamScope, @IdParam('member') id: string): Promise<MemberDto> {
    return this.members.get(scope, id);
  }

  @Patch('members/:id')
  @Access('members:write')
  @ApiReturns.one(MemberDto, "Change a member's role")
  @WithETag()
  update(
    @Scope() scope: TeamScope,
    @IdParam('member') id: string,
    @Body() { role }: UpdateMemberDto,
    @IfMatch() check: VersionCheck,
  ): Promise<MemberDto> {
    return this.members.changeRole(scope, id, role, check);
  }

  @Post('members/:id/confirm')
  @Access('team:own')
  @ApiReturns.one(MemberDto, 'Give a suspended member their access back')
  @WithETag()
  confirm(
    @Scope() scope: TeamScope,
    @IdParam('member') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<MemberDto> {
    return this.members.confirm(scope, id, check);
  }

  @Delete('members/:id')
  @Access('members:write')
  @ApiReturns.nothing('Remove a member')
  remove(
    @Scope() scope: TeamScope,
    @IdParam('member') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.members.remove(scope, id, check);
  }

  @Post('leave')
  @Access('team:read')
  @ApiReturns.done('Leave the team')
  leave(@Scope() scope: TeamScope, @IfMatch() check: VersionCheck): Promise<void> {
    return this.members.remove(scope, scope.actor.id, check);
  }
}
