import { Injectable } from '@nestjs/common';
import type { SiteScope, TeamScope } from '../../platform/access/scope.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { mapPage, type Page } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import { filterSites } from '../../sites/site-filter.js';
import { toItemDetailDto, toItemDto, type ItemDetailDto, type ItemDto } from '../item.dto.js';
import { DescriptionRenderer } from '../items/description-renderer.js';
import { loadItemsById, withTasks } from '../items/items.store.js';
import { listItems } from './browse.store.js';
import { ItemsQuery } from './item-filters.js';
import { SearchNarrower } from './search-narrower.js';

@Injectable()
export class ItemListService {
  constructor(
    private readonly db: Database,
    private readonly descriptions: DescriptionRenderer,
    private readonly search: SearchNarrower,
  ) {}

  async list(scope: TeamScope, query: ItemsQuery, db: Tx = this.db): Promise<Page<ItemDto>> {
    const sites = await this.search.narrow(await filterSites(db, scope, query.site), query.q);
    const rows = await listItems(db, sites, query);
    return mapPage(rows, (row) => toItemDto(withTasks(row)));
  }

  async get(scope: SiteScope, id: string): Promise<ItemDetailDto> {
    const item = orNotFound((await loadItemsById(this.db, scope, [id])).get(id), 'item');
    return toItemDetailDto(item, await this.descriptions.render(scope, item));
  }
}
