import { Body, Controller, Delete, Get, Patch, Post, Query, Req } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { ScopeResolver } from '../../auth/guard/scope-resolver.js';
import { Access, CurrentCaller, Scope } from '../../platform/access/access.js';
import type { Caller, SiteScope } from '../../platform/access/scope.js';
import { IdParam } from '../../platform/http/operation.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { IfMatch, type VersionCheck } from '../../platform/http/versioning.js';
import { EventsService } from '../events/events.service.js';
import { MetricDefinitionsService } from '../metrics/metric-definitions.service.js';
import { MetricReportsService } from '../metrics/metric-reports.service.js';
import { MetricParam, toMetricDto } from '../metrics/metric.dto.js';
import {
  OwlAggregationQuery,
  OwlCreateMetricDto,
  OwlEventsQuery,
  OwlMetricsQuery,
  OwlUpdateMetricDto,
  toEventsQuery,
  toMetricInput,
  toReportQuery,
} from './owlmetry.dto.js';
import { toOwlAggregation, toOwlMetric, toOwlMetricEvent, toOwlPage } from './replies.js';

const METRICS = 'projects/:project/metrics';
const ONE = `${METRICS}/:metric`;
const MAX_OWLMETRY_GROUPS = 100;

@ApiExcludeController()
@Controller('v1')
export class OwlMetryMetricsController {
  constructor(
    private readonly definitions: MetricDefinitionsService,
    private readonly reports: MetricReportsService,
    private readonly events: EventsService,
    private readonly scopes: ScopeResolver,
  ) {}

  @Get(METRICS)
  @Access('metrics:read')
  async list(@Scope() scope: SiteScope, @Query() query: OwlMetricsQuery): Promise<object> {
    return toOwlPage('metrics', await this.definitions.list(scope, query), toOwlMetric);
  }

  @Post(METRICS)
  @Access('metrics:write')
  async create(@Scope() scope: SiteScope, @Body() input: OwlCreateMetricDto): Promise<object> {
    return toOwlMetric(await this.definitions.create(scope, toMetricInput(input)));
  }

  @Get(ONE)
  @Access('metrics:read')
  async get(@Scope() scope: SiteScope, @MetricParam() slug: string): Promise<object> {
    return toOwlMetric(await this.definitions.get(scope, slug));
  }

  /** Only the metric says which site the caller must have access to. */
  @Get('metrics/by-id/:id')
  @Access('caller')
  async getById(
    @CurrentCaller() caller: Caller,
    @IdParam('metric') id: string,
    @Req() request: FastifyRequest,
  ): Promise<object> {
    const row = await this.definitions.findById(id);
    await this.scopes
      .resolveInTeam(request, caller, 'metrics:read', row.teamId, row.siteId)
      .catch((error: unknown) => {
        throw error instanceof Problem && error.status === 404 ? notFound('metric') : error;
      });
    return toOwlMetric(toMetricDto(row));
  }

  @Patch(ONE)
  @Access('metrics:write')
  async update(
    @Scope() scope: SiteScope,
    @MetricParam() slug: string,
    @Body() input: OwlUpdateMetricDto,
    @IfMatch() check: VersionCheck,
  ): Promise<object> {
    return toOwlMetric(await this.definitions.update(scope, slug, toMetricInput(input), check));
  }

  @Delete(ONE)
  @Access('metrics:delete')
  async delete(
    @Scope() scope: SiteScope,
    @MetricParam() slug: string,
    @IfMatch() check: VersionCheck,
  ): Promise<object> {
    await this.definitions.delete(scope, slug, check);
    return { deleted: true };
  }

  @Get(`${ONE}/events`)
  @Access('metrics:read')
  async listEvents(
    @Scope() scope: SiteScope,
    @MetricParam() metric: string,
    @Query() query: OwlEventsQuery,
  ): Promise<object> {
    return toOwlPage(
      'events',
      await this.events.list(scope, { ...toEventsQuery(query), metric }),
      toOwlMetricEvent,
    );
  }

  @Get(`${ONE}/query`)
  @Access('metrics:read')
  async aggregate(
    @Scope() scope: SiteScope,
    @MetricParam() slug: string,
    @Query() query: OwlAggregationQuery,
  ): Promise<object> {
    const report = await this.reports.report(scope, slug, toReportQuery(query), MAX_OWLMETRY_GROUPS);
    return { slug, aggregation: toOwlAggregation(report, query) };
  }
}
