import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { enveloped, GivesPublic } from '../api/envelope.js';
import { PROJECT_PATH } from '../api/public-api.js';
import { VisitedBy, VISITOR } from '../api/visitor-header.js';
import type { Prepared } from '../core/prepared.js';
import { Replies } from '../core/replies.js';
import { CurrentVisit, type Visit, Visited } from '../core/visit.js';
import { linkHeader, LinksDto, PaginationDto, PublicItemsQuery } from './numbered-page.js';
import { PublicChangeDto } from './public-change.js';
import { PublicHistoryService } from './public-history.service.js';
import { FilterOptionsDto, PublicItemDetailDto, PublicItemDto } from './public-item.dto.js';
import { PublicItemsService } from './public-items.service.js';

@ApiTags('Public')
@Controller(PROJECT_PATH)
export class PublicRoadmapController {
  constructor(
    private readonly replies: Replies,
    private readonly items: PublicItemsService,
    private readonly history: PublicHistoryService,
  ) {}

  @Get('roadmap')
  @VisitedBy(VISITOR.optional)
  @GivesPublic.applied([PublicItemDto], 'List all public items, by milestone')
  async roadmap(
    @CurrentVisit() visit: Visit,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Buffer | undefined> {
    const content = enveloped(['roadmap'], () => this.items.list(visit));
    return (await this.replies.forVisit(visit, content)).applyTo(reply);
  }

  @Get('items')
  @VisitedBy(VISITOR.optional)
  @GivesPublic.data([PublicItemDto], 'Filter and search the public items, last changed first', {
    pagination: PaginationDto,
    links: LinksDto,
  })
  page(@CurrentVisit() visit: Visit, @Query() query: PublicItemsQuery): Promise<Prepared> {
    return this.replies.forVisit(
      visit,
      enveloped(
        ['items', query],
        () => this.items.page(visit, query),
        (page) => ({ fields: page, headers: { link: linkHeader(page.links) } }),
      ),
    );
  }

  @Get('items/:id')
  @VisitedBy(VISITOR.optional)
  @GivesPublic.data(PublicItemDetailDto, 'Read a public item')
  get(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<Prepared> {
    return this.replies.forVisit(
      visit,
      enveloped(['item', id], () => this.items.get(visit, id)),
    );
  }

  @Get('items/:id/history')
  @Visited('read')
  @GivesPublic.data([PublicChangeDto], "List a public item's changes, newest first")
  changes(@CurrentVisit() { portal }: Visit, @Param('id') id: string): Promise<Prepared> {
    return this.replies.shared(
      portal,
      enveloped(['history', id], () => this.history.ofItem(portal, id)),
    );
  }

  @Get('filter-options')
  @Visited('read')
  @GivesPublic.data(FilterOptionsDto, 'List the values that each filter can take')
  filterOptions(@CurrentVisit() { portal }: Visit): Promise<Prepared> {
    return this.replies.shared(
      portal,
      enveloped(['filter-options'], () => this.items.filterOptions(portal)),
    );
  }
}
