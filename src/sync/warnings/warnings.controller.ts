import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../../platform/access/access.js';
import type { SiteScope, TeamScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import type { Page } from '../../platform/http/pagination.js';
import { OpenWarningDto, WarningsQuery } from './open-warning.dto.js';
import { OpenWarningsService } from './open-warnings.service.js';

@ApiTags('Sync')
@Controller(TEAM_PATH)
export class WarningsController {
  constructor(private readonly warnings: OpenWarningsService) {}

  @Get('warnings')
  @Access('sync:read')
  @ApiReturns.page(OpenWarningDto, "List the open warnings of all the team's sites, gravest first")
  listOfTeam(@Scope() scope: TeamScope, @Query() query: WarningsQuery): Promise<Page<OpenWarningDto>> {
    return this.warnings.list(scope, query);
  }

  @Get('sites/:site/warnings')
  @Access('sync:read')
  @ApiReturns.page(OpenWarningDto, "List the site's open warnings, gravest first")
  listOfSite(@Scope() scope: SiteScope, @Query() query: WarningsQuery): Promise<Page<OpenWarningDto>> {
    return this.warnings.list(scope, query);
  }
}
