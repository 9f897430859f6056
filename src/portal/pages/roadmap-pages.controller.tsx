import { Param, Query } from '@nestjs/common';
import { itemSubject } from '../../ideas/subject.js';
import { Input } from '../../platform/http/input.js';
import { PublicPageQuery } from '../api/envelope.js';
import type { CachedResponse } from '../core/cached-response.js';
import { CurrentVisit, type Visit } from '../core/visit.js';
import { SearchFilters } from '../roadmap/numbered-page.js';
import { PublicHistoryService } from '../roadmap/public-history.service.js';
import { PublicItemsService } from '../roadmap/public-items.service.js';
import { DiscussionRenderer } from './discussion-renderer.js';
import { PageRenderer } from './layout/page-renderer.js';
import { Page, PagesController } from './layout/page-routes.js';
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
    private readonly discussions: DiscussionRenderer,
  ) {}

  @Page('')
  board(@CurrentVisit() visit: Visit, @Query() query: BoardQuery): Promise<CachedResponse> {
    return this.pages.show(visit, ['board', query], async () => {
      const items = await this.items.list(visit, query);
      const options = await this.items.filterOptions(visit.portal);
      return { section: 'roadmap', content: <Board {...{ query, items, options }} /> };
    });
  }

  @Page('/items/:id')
  item(
    @CurrentVisit() visit: Visit,
    @Param('id') id: string,
    @Query() query: PublicPageQuery,
  ): Promise<CachedResponse> {
    return this.pages.show(visit, ['item', id, query.cursor], async (t) => {
      const item = await this.items.get(visit, id);
      const history = await this.history.ofItem(visit.portal, id, t);
      const discussion = await this.discussions.render(visit, itemSubject(item.id), query);
      const { feature_name: title, user_friendly_description: description } = item;
      return {
        section: 'roadmap',
        title,
        description,
        content: <ItemContent {...{ item, history, discussion }} />,
      };
    });
  }
}
