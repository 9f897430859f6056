import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import {
  CreateFunnelDto,
  FunnelDto,
  FunnelReportDto,
  FunnelReportQuery,
  UpdateFunnelDto,
} from './funnel.dto.js';
import { FunnelsService } from './funnels.service.js';

@ApiTags('Funnels')
@Controller(`${SITE_PATH}/funnels`)
export class FunnelsController {
  constructor(private readonly funnels: FunnelsService) {}

  @Get()
  @Access('analytics:read')
  @ApiReturns.page(FunnelDto, 'List funnels, oldest first')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<FunnelDto>> {
    return this.funnels.list(scope, query);
  }

  @Post()
  @Access('analytics:write')
  @ApiReturns.created(FunnelDto, 'Add a funnel')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateFunnelDto): Promise<FunnelDto> {
    return this.funnels.create(scope, input);
  }

  @Get(':id')
  @Access('analytics:read')
  @ApiReturns.one(FunnelDto, 'Read a funnel')
  @WithETag()
  get(@Scope() scope: SiteScope, @IdParam('funnel') id: string): Promise<FunnelDto> {
    return this.funnels.get(scope, id);
  }

  @Get(':id/report')
  @Access('analytics:read')
  @ApiReturns.one(FunnelReportDto, 'Count the users at each step, by default of the last 30 days')
  report(
    @Scope() scope: SiteScope,
    @IdParam('funnel') id: string,
    @Query() query: FunnelReportQuery,
  ): Promise<FunnelReportDto> {
    return this.funnels.report(scope, id, query);
  }

  @Patch(':id')
  @Access('analytics:write')
  @ApiReturns.one(FunnelDto, 'Edit a funnel')
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @IdParam('funnel') id: string,
    @Body() input: UpdateFunnelDto,
    @IfMatch() check: VersionCheck,
  ): Promise<FunnelDto> {
    return this.funnels.update(scope, id, input, check);
  }

  @Delete(':id')
  @Access('analytics:write')
  @ApiReturns.nothing('Delete a funnel. Its events stay')
  delete(
    @Scope() scope: SiteScope,
    @IdParam('funnel') id: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.funnels.delete(scope, id, check);
  }
}
