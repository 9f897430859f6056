import { Injectable } from '@nestjs/common';
import { renderMarkdown } from '../../format/markdown/render.js';
import { PRIORITIES, STATUSES } from '../../format/roadmap/item.js';
import { Clock, DAY, addMs } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { orNotFound } from '../../platform/http/problem.js';
import { VisibleItemsService, milestoneName, type PublicItem } from '../core/visible-items.service.js';
import { PortalCache } from '../core/portal-cache.js';
import type { PortalState } from '../core/portal-state.service.js';
import type { Visit } from '../core/visit.js';
import { VotesService } from '../votes/votes.service.js';
import {
  type NumberedPage,
  numberedPage,
  type PublicItemsQuery,
  type SearchFilters,
} from './numbered-page.js';
import { matchesFilters, toPublicStatus } from './public-filters.js';
import {
  type FilterOptionsDto,
  type PublicItemDetailDto,
  type PublicItemDto,
  toPublicItemDto,
} from './public-item.dto.js';
import { searchItemIds } from './public-roadmap.store.js';

@Injectable()
export class PublicItemsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly cache: PortalCache,
    private readonly visibleItems: VisibleItemsService,
    private readonly votes: VotesService,
  ) {}

  /** In the order of the roadmap. */
  async list(visit: Visit, filters: SearchFilters = {}): Promise<PublicItemDto[]> {
    const items = await this.matching(visit.portal, filters);
    const votesOf = await this.votes.of(visit);
    return items.map((item) => toPublicItemDto(item, votesOf(item.id)));
  }

  async page(visit: Visit, query: PublicItemsQuery): Promise<NumberedPage<PublicItemDto>> {
    const items = await this.list(visit, query);
    items.sort((a, b) => b.last_modified.getTime() - a.last_modified.getTime());
    return numberedPage(items, `${visit.portal.apiPath}/items`, query);
  }

  async get(visit: Visit, id: string): Promise<PublicItemDetailDto> {
    const item = await this.visibleItems.item(visit.portal, id);
    const votesOf = await this.votes.of(visit);
    return {
      ...toPublicItemDto(item, votesOf(item.id)),
      description_html: await this.render(visit.portal, item),
    };
  }

  async filterOptions(portal: PortalState): Promise<FilterOptionsDto> {
    const items = [...(await this.visibleItems.of(portal)).values()];
    const phases = new Set(items.flatMap(({ phase }) => phase ?? []));
    return {
      statuses: STATUSES.filter((status) => items.some((item) => item.status === status)).map(toPublicStatus),
      tags: [...new Set(items.flatMap(({ tags }) => tags))].sort(new Intl.Collator('en').compare),
      milestones: [...phases].map((phase) => ({ number: phase, name: milestoneName(portal, phase) })),
      priorities: PRIORITIES.filter((priority) => items.some((item) => item.priority === priority)),
    };
  }

  private async matching(portal: PortalState, filters: SearchFilters): Promise<PublicItem[]> {
    const { q, modified_within_days: days } = filters;
    const since = days && addMs(this.clock.now(), -days * DAY);
    const hits = q && (await searchItemIds(this.db, portal, q));
    return [...(await this.visibleItems.of(portal)).values()].filter(
      (item) =>
        matchesFilters(item, filters) && (!since || item.updatedAt >= since) && (!hits || hits.has(item.id)),
    );
  }

  /** A description can be megabytes, so it is rendered once for each version and not for each visitor. */
  private render({ teamId }: PortalState, { id, version }: PublicItem): Promise<string> {
    return this.cache.get(`${id} description`, String(version), {
      load: async () => {
        const row = await this.db.roadmapItem.findFirst({
          where: { teamId, id },
          select: { description: true },
        });
        return renderMarkdown(orNotFound(row, 'item').description);
      },
      bytesOf: (html) => 2 * html.length,
    });
  }
}
