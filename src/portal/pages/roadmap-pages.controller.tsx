import { Body, Param, Query } from '@nestjs/common';
import { Input } from '../../platform/http/input.js';
import type { CachedResponse } from '../core/cached-response.js';
import { CurrentVisit, type KnownVisit, type Visit } from '../core/visit.js';
import { SearchFilters } from '../roadmap/numbered-page.js';
import { PublicHistoryService } from '../roadmap/public-history.service.js';
import { PublicItemsService } from '../roadmap/public-items.service.js';
import { CastVoteDto } from '../votes/vote.dto.js';
import { VotesService } from '../votes/votes.service.js';
import { Form, FormPage, Page, PagesController } from './layout/page-routes.js';
import { PageRenderer } from './layout/page-renderer.js';
import { Board } from './views/board.js';
import { ItemContent } from './views/item.js';

class BoardQuery extends SearchFilters {
  @Input.integer(1, 10_000, { query: 'one' }) page: number = 1;
}

@PagesController()
export class RoadmapPagesController {
  constructor(
    private readonly pages: PageRenderer,
    private readonly items: PublicItemsService,
    private readonly history: PublicHistoryService,
    private readonly votes: VotesService,
  ) {}

  @Page('')
  board(@CurrentVisit() visit: Visit, @Query() query: BoardQuery): Promise<CachedResponse> {
    return this.pages.show(visit, ['board', query], async (home) => {
      const items = await this.items.list(visit, query);
      const options = await this.items.filterOptions(visit.portal);
      return { section: 'roadmap', content: <Board {...{ home, query, items, options }} /> };
    });
  }

  @Page('/items/:id')
  item(@CurrentVisit() visit: Visit, @Param('id') id: string): Promise<CachedResponse> {
    return this.pages.show(visit, ['item', id], async (home) => {
      const item = await this.items.get(visit, id);
      const history = await this.history.ofItem(visit.portal, id);
      const { feature_name: title, user_friendly_description: description } = item;
      return {
        section: 'roadmap',
        title,
        description,
        content: <ItemContent {...{ home, item, history }} />,
      };
    });
  }

  @Form('/items/:id/vote')
  async vote(
    @CurrentVisit() visit: KnownVisit,
    @Param('id') id: string,
    @Body() { vote_type }: CastVoteDto,
    @FormPage() page: string,
  ): Promise<string> {
    await this.votes.toggle(visit, id, vote_type);
    return `${page}#${id}`;
  }
}
