import { Body, Controller, Delete, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, AlsoNeeds, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Idempotent } from '../../platform/http/idempotency.js';
import { ApiReturns, IdParam } from '../../platform/http/operation.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { ComparisonService } from './comparison.service.js';
import {
  ComparisonDto,
  ComparisonQuery,
  CreateMeasureDto,
  MeasureDto,
  ShippedItemDto,
  ShippedItemsQuery,
  UpdateMeasureDto,
} from './measure.dto.js';
import { MeasuresService } from './measures.service.js';

@ApiTags('Measures')
@Controller(SITE_PATH)
export class MeasuresController {
  constructor(
    private readonly measures: MeasuresService,
    private readonly comparisons: ComparisonService,
  ) {}

  @Get('roadmap-items/:id/measures')
  @Access('analytics:read')
  @ApiReturns.page(MeasureDto, 'List the metrics and funnels that an item is linked to')
  list(
    @Scope() scope: SiteScope,
    @IdParam('item') id: string,
    @Query() query: PageQuery,
  ): Promise<Page<MeasureDto>> {
    return this.measures.list(scope, id, query);
  }

  @Post('roadmap-items/:id/measures')
  @Access('analytics:write')
  @ApiReturns.created(MeasureDto, 'Link an item, synced or manual, to a metric or a funnel')
  @Idempotent()
  create(
    @Scope() scope: SiteScope,
    @IdParam('item') id: string,
    @Body() input: CreateMeasureDto,
  ): Promise<MeasureDto> {
    return this.measures.create(scope, id, input);
  }

  @Get('measures/:id/comparison')
  @Access('analytics:read')
  @ApiReturns.one(ComparisonDto, 'Read the figures before and after the day on which the item shipped')
  compare(
    @Scope() scope: SiteScope,
    @IdParam('measure') id: string,
    @Query() query: ComparisonQuery,
  ): Promise<ComparisonDto> {
    return this.comparisons.compare(scope, id, query);
  }

  @Patch('measures/:id')
  @Access('analytics:write')
  @ApiReturns.one(MeasureDto, 'Correct the day on which the item shipped')
  update(
    @Scope() scope: SiteScope,
    @IdParam('measure') id: string,
    @Body() input: UpdateMeasureDto,
  ): Promise<MeasureDto> {
    return this.measures.update(scope, id, input);
  }

  @Delete('measures/:id')
  @Access('analytics:write')
  @ApiReturns.nothing('Unlink an item from a metric or a funnel')
  delete(@Scope() scope: SiteScope, @IdParam('measure') id: string): Promise<void> {
    return this.measures.delete(scope, id);
  }

  @Get('shipped-items')
  @Access('analytics:read')
  @AlsoNeeds('roadmap:read')
  @ApiReturns.page(ShippedItemDto, 'List the items that shipped in a period, to mark them on a chart')
  listShipped(@Scope() scope: SiteScope, @Query() query: ShippedItemsQuery): Promise<Page<ShippedItemDto>> {
    return this.comparisons.listShipped(scope, query);
  }
}
