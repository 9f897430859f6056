import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, TEAM_PATH } from '../platform/access/access.js';
import type { SiteScope, TeamScope } from '../platform/access/scope.js';
import { Idempotent } from '../platform/http/idempotency.js';
import { ApiReturns } from '../platform/http/operation.js';
import { type Page, PageQuery } from '../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../platform/http/versioning.js';
import { CreateSiteDto, SiteDto, UpdateSiteDto } from './site.dto.js';
import { SitesService } from './sites.service.js';

@ApiTags('Sites')
@Controller(`${TEAM_PATH}/sites`)
export class SitesController {
  constructor(private readonly sites: SitesService) {}

  @Get()
  @Access('sites:read')
  @ApiReturns.page(SiteDto, "List the team's sites, by slug")
  list(@Scope() scope: TeamScope, @Query() query: PageQuery): Promise<Page<SiteDto>> {
    return this.sites.list(scope, query);
  }

  @Post()
  @Access('sites:write')
  @ApiReturns.created(SiteDto, 'Add a site')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: TeamScope, @Body() input: CreateSiteDto): Promise<SiteDto> {
    return this.sites.create(scope, input);
  }

  @Get(':site')
  @Access('sites:read')
  @ApiReturns.one(SiteDto, 'Read a site and its health')
  @WithETag()
  get(@Scope() scope: SiteScope): Promise<SiteDto> {
    return this.sites.get(scope);
  }

  @Patch(':site')
  @Access('sites:write')
  @ApiReturns.one(SiteDto, 'Edit a site')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @Body() input: UpdateSiteDto,
    @IfMatch() check: VersionCheck,
  ): Promise<SiteDto> {
    return this.sites.update(scope, input, check);
  }

  @Delete(':site')
  @Access('sites:write')
  @ApiReturns.nothing('Delete a site with all of its data')
  delete(@Scope() scope: SiteScope, @IfMatch() check: VersionCheck): Promise<void> {
    return this.sites.delete(scope, check);
  }
}
