import { Body, Controller, Get, Put } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../../platform/access/access.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { TeamPortalSettingsService } from './team-portal-settings.service.js';
import { SaveTeamPortalDto, TeamPortalDto } from './team-portal.dto.js';

@ApiTags('Portal')
@Controller(`${TEAM_PATH}/portal`)
export class TeamPortalController {
  constructor(private readonly settings: TeamPortalSettingsService) {}

  @Get()
  @Access('portal:read')
  @ApiReturns.one(TeamPortalDto, "Read the settings of the team's public page")
  @WithETag()
  get(@Scope() scope: TeamScope): Promise<TeamPortalDto> {
    return this.settings.get(scope);
  }

  @Put()
  @Access('portal:write')
  @ApiReturns.one(
    TeamPortalDto,
    "Show several sites' roadmaps and changelogs on one page. Fields that are left out keep their values",
  )
  @WithETag()
  save(
    @Scope() scope: TeamScope,
    @Body() input: SaveTeamPortalDto,
    @IfMatch() check: VersionCheck,
  ): Promise<TeamPortalDto> {
    return this.settings.save(scope, input, check);
  }
}
