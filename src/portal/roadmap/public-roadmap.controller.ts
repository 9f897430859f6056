import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { inEnvelope, PublicApiReturns } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { PublicApiRoute, VISITOR } from '../api/visitor-header.js';
import type { CachedResponse } from '../core/cached-response.js';
import { ResponseCache } from '../core/response-cache.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { linkHeader, LinksDto, PaginationDto, PublicItemsQuery } from './numbered-page.js';
import { PublicChangeDto } from './public-change.js';
import { PublicHistoryService } from './public-history.service.js';
import { FilterOptionsDto, PublicItemDetailDto, PublicItemDto } from './public-item.dto.js';
import { PublicItemsService } from './public-items.service.js';

@ApiTags('Public')
@Controller(PROJECT_PATH)
export class PublicRoadmapController {
  constructor(
    private readonly responses: ResponseCache,
    private readonly items: PublicItemsService,
    private readonly history: PublicHistoryService,
  ) {}

  @Get('roadmap')
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.applied([PublicItemDto], 'List all public items, by milestone')
  async roadmap(
    @CurrentVisit() visit: Visit,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Buffer | undefined> {
    const content = inEnvelope(
      ['roadmap'],
      () => this.items.roadmap(visit),
      ({ items, isComplete }) => ({
        fields: { data: items },
        headers: isComplete ? undefined : { link: `<${visit.portal.apiPath}/items>; rel="alternate"` },
      }),
    );
    return (await this.responses.forVisit(visit, content)).applyTo(reply);
  }

  @Get('items')
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data([PublicItemDto], 'Filter and search the public items, last changed first', {
    pagination: PaginationDto,
    links: LinksDto,
  })
  page(@CurrentVisit() visit: Visit, @Query() query: PublicItemsQuery): Promise<CachedResponse> {
    return this.responses.forVisit(
      visit,
      inEnvelope(
        ['items', query],
        () => this.items.page(visit, query),
        (page) => ({ fields: page, headers: { link: linkHeader(page.links) } }),
      ),
    );
  }

  @Get('items/:id')
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data(PublicItemDetailDto, 'Read a public item')
  get(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<CachedResponse> {
    return this.responses.forVisit(
      visit,
      inEnvelope(['item', id], () => this.items.get(visit, id)),
    );
  }

  @Get('items/:id/history')
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data([PublicChangeDto], "List a public item's changes, newest first")
  changes(@CurrentVisit() { portal }: Visit, @Param('id') id: string): Promise<CachedResponse> {
    return this.responses.shared(
      portal,
      inEnvelope(['history', id], () => this.history.ofItem(portal, id)),
    );
  }

  @Get('filter-options')
  @PublicApiRoute(VISITOR.optional)
  @PublicApiReturns.data(FilterOptionsDto, 'List the values that each filter can take')
  filterOptions(@CurrentVisit() { portal }: Visit): Promise<CachedResponse> {
    return this.responses.shared(
      portal,
      inEnvelope(['filter-options'], () => this.items.filterOptions(portal)),
    );
  }
}
