import { Body, Controller, Delete, Get, Patch, Post, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, CurrentCaller, RequestOrigin, Scope } from '../platform/access/access.js';
import type { Origin, SignedInUser, TeamScope } from '../platform/access/scope.js';
import { Idempotent } from '../platform/http/idempotency.js';
import { ApiReturns } from '../platform/http/operation.js';
import { type Page, PageQuery } from '../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../platform/http/versioning.js';
import { TeamExportService } from './export/team-export.service.js';
import { CreateTeamDto, TeamDto, UpdateTeamDto, UsageDto } from './team.dto.js';
import { TeamsService } from './teams.service.js';

@ApiTags('Teams')
@Controller('api/v1/teams')
export class TeamsController {
  constructor(
    private readonly teams: TeamsService,
    private readonly exporter: TeamExportService,
  ) {}

  @Get()
  @Access('user')
  @ApiReturns.page(TeamDto, 'List your teams')
  list(@CurrentCaller() user: SignedInUser, @Query() query: PageQuery): Promise<Page<TeamDto>> {
    return this.teams.list(user.id, query);
  }

  @Post()
  @Access('user')
  @ApiReturns.created(TeamDto, 'Make another team')
  @Idempotent()
  @WithETag()
  create(
    @CurrentCaller() user: SignedInUser,
    @Body() { name }: CreateTeamDto,
    @RequestOrigin() origin: Origin,
  ): Promise<TeamDto> {
    return this.teams.create(user.id, name, origin);
  }

  @Get(':team')
  @Access('team:read')
  @ApiReturns.one(TeamDto, 'Read a team')
  @WithETag()
  get(@Scope() scope: TeamScope): Promise<TeamDto> {
    return this.teams.get(scope);
  }

  @Get(':team/usage')
  @Access('team:read')
  @ApiReturns.one(UsageDto, "Read the team's quotas, and how much of each is used")
  usage(@Scope() scope: TeamScope): Promise<UsageDto> {
    return this.teams.usage(scope);
  }

  @Patch(':team')
  @Access('team:write')
  @ApiReturns.one(TeamDto, "Change a team's name, slug or two-factor requirement")
  @WithETag()
  update(
    @Scope() scope: TeamScope,
    @Body() input: UpdateTeamDto,
    @IfMatch() check: VersionCheck,
  ): Promise<TeamDto> {
    return this.teams.update(scope, input, check);
  }

  @Get(':team/export')
  @Access('team:own')
  @ApiReturns.download(['application/json'], "Download all of the team's data, without its secrets")
  export(@Scope() scope: TeamScope): Promise<StreamableFile> {
    return this.exporter.export(scope);
  }

  @Delete(':team')
  @Access('team:own')
  @ApiReturns.nothing('Delete a team with all of its data')
  delete(@Scope() scope: TeamScope, @IfMatch() check: VersionCheck): Promise<void> {
    return this.teams.delete(scope, check);
  }
}
