import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IfMatch, type VersionCheck, WithETag } from '../../platform/http/versioning.js';
import { MetricDefinitionsService } from './metric-definitions.service.js';
import { MetricReportDto, MetricReportQuery } from './metric-report.dto.js';
import { MetricReportsService } from './metric-reports.service.js';
import { CreateMetricDto, MetricDto, MetricParam, ReportedMetricDto, UpdateMetricDto } from './metric.dto.js';

const ONE = 'metrics/:metric';

@ApiTags('Metrics')
@Controller(SITE_PATH)
export class MetricDefinitionsController {
  constructor(
    private readonly definitions: MetricDefinitionsService,
    private readonly reports: MetricReportsService,
  ) {}

  @Get('metrics')
  @Access('metrics:read')
  @ApiReturns.page(MetricDto, 'List the definitions of metrics, by slug')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<MetricDto>> {
    return this.definitions.list(scope, query);
  }

  @Get('reported-metrics')
  @Access('metrics:read')
  @ApiReturns.page(ReportedMetricDto, 'List the metrics that have events, defined or not, by slug')
  listReported(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<ReportedMetricDto>> {
    return this.reports.listReported(scope, query);
  }

  @Post('metrics')
  @Access('metrics:write')
  @ApiReturns.created(MetricDto, 'Define a metric')
  @Idempotent()
  @WithETag()
  create(@Scope() scope: SiteScope, @Body() input: CreateMetricDto): Promise<MetricDto> {
    return this.definitions.create(scope, input);
  }

  @Get(ONE)
  @Access('metrics:read')
  @ApiReturns.one(MetricDto, "Read a metric's definition, by its slug")
  @WithETag()
  get(@Scope() scope: SiteScope, @MetricParam() slug: string): Promise<MetricDto> {
    return this.definitions.get(scope, slug);
  }

  @Get(`${ONE}/report`)
  @Access('metrics:read')
  @ApiReturns.one(
    MetricReportDto,
    "Aggregate a metric's events, by default of the last 24 hours. It needs no definition",
  )
  report(
    @Scope() scope: SiteScope,
    @MetricParam() slug: string,
    @Query() query: MetricReportQuery,
  ): Promise<MetricReportDto> {
    return this.reports.report(scope, slug, query);
  }

  @Patch(ONE)
  @Access('metrics:write')
  @ApiReturns.one(MetricDto, "Edit a metric's definition")
  @WithETag()
  update(
    @Scope() scope: SiteScope,
    @MetricParam() slug: string,
    @Body() input: UpdateMetricDto,
    @IfMatch() check: VersionCheck,
  ): Promise<MetricDto> {
    return this.definitions.update(scope, slug, input, check);
  }

  @Delete(ONE)
  @Access('metrics:delete')
  @ApiReturns.nothing("Delete a metric's definition. Its events stay")
  delete(
    @Scope() scope: SiteScope,
    @MetricParam() slug: string,
    @IfMatch() check: VersionCheck,
  ): Promise<void> {
    return this.definitions.delete(scope, slug, check);
  }
}
