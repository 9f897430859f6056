import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { pageByKey, type SortKey } from '../../platform/database/keyset.js';
import { allOf, ofSite } from '../../platform/database/sql.js';
import { Input } from '../../platform/http/input.js';
import { mapPage, type Page, PageQuery } from '../../platform/http/pagination.js';
import { itemHolds } from '../../roadmap/store/item-search.js';
import { PortalSettingsService } from '../settings/portal-settings.service.js';
import type { PortalItemDto } from './vote.dto.js';

type RankedRow = Omit<PortalItemDto, 'hiddenBy'> & { tags: string[] };

const SORTS = {
  votes: {
    column: 'coalesce(tally.upvotes - tally.downvotes, 0)',
    type: 'integer',
    value: z.int32(),
    valueOf: ({ upvotes, downvotes }) => upvotes - downvotes,
  },
} satisfies Record<string, SortKey<RankedRow>>;

export class RankingQuery extends PageQuery {
  @Input.text({ min: 0, max: 200, query: 'one', description: "Part of the item's text." }) q?: string;
}

@Injectable()
export class RankingService {
  constructor(
    private readonly db: Database,
    private readonly settings: PortalSettingsService,
  ) {}

  async list(scope: SiteScope, { q, cursor, limit }: RankingQuery): Promise<Page<PortalItemDto>> {
    const whyHidden = await this.settings.hiding(scope);
    const rows = await pageByKey(
      SORTS,
      { cursor, limit, sort: '-votes' },
      (range, orderAndLimit) => this.db.$queryRaw<RankedRow[]>`
        SELECT id, title, status, tags, coalesce(tally.upvotes, 0) AS upvotes, coalesce(downvotes, 0) AS downvotes
        FROM (
          SELECT team_id, id, title, status, tags FROM roadmap_items
          WHERE ${allOf(ofSite(scope), q && itemHolds(q))} AND removed_at IS NULL
        ) item LEFT JOIN vote_tallies tally ON (tally.team_id, tally.item_id) = (item.team_id, item.id)
        WHERE ${range} ${orderAndLimit}`,
    );
    return mapPage(rows, ({ tags, ...item }) => ({ ...item, hiddenBy: whyHidden({ ...item, tags }) }));
  }
}
