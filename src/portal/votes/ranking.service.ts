import { Injectable } from '@nestjs/common';
import { VoterProperty } from '../../ideas/votes/voter.dto.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { Input } from '../../platform/http/input.js';
import { mapPage, PageQuery, type Page } from '../../platform/http/pagination.js';
import { checkItemsOfSite } from '../../roadmap/items/site-items.js';
import { PortalSettingsService } from '../settings/portal-settings.service.js';
import type { PortalItemDto } from './vote.dto.js';
import { listItemsByVotes } from './votes.store.js';

export class RankingQuery extends PageQuery {
  @Input.text({ min: 0, max: 200, query: 'one', description: "Part of the item's text." }) q?: string;
  @Input.id({ query: 'one', description: 'Only this item.' }) itemId?: string;
  @VoterProperty() voterProperty?: string;
}

@Injectable()
export class RankingService {
  constructor(
    private readonly db: Database,
    private readonly settings: PortalSettingsService,
  ) {}

  async list(scope: SiteScope, query: RankingQuery): Promise<Page<PortalItemDto>> {
    await checkItemsOfSite(this.db, scope, query.itemId);
    const whyHidden = await this.settings.hiding(scope);
    const rows = await listItemsByVotes(this.db, scope, query);
    return mapPage(rows, ({ tags, private: isPrivate, ...item }) => ({
      ...item,
      hiddenBy: whyHidden({ ...item, tags, private: isPrivate }),
    }));
  }
}
