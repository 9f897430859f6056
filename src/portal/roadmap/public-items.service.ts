import { Injectable } from '@nestjs/common';
import { MIB } from '../../format/limits.js';
import { PRIORITIES, STATUSES } from '../../format/roadmap/item.js';
import { inBatches } from '../../platform/batches.js';
import { addMs, Clock, DAY } from '../../platform/clock.js';
import { forEachInSlices, mapInSlices } from '../../platform/concurrency/time-slices.js';
import { Database } from '../../platform/database/database.js';
import { orNotFound } from '../../platform/http/problem.js';
import { DescriptionRenderer } from '../../roadmap/items/description-renderer.js';
import { categoryOf } from '../../roadmap/items/stored-item.js';
import { PortalCache } from '../core/portal-cache.js';
import type { PortalState } from '../core/portal-state.service.js';
import { milestoneName, VisibleItemsService, type PublicItem } from '../core/visible-items.service.js';
import type { Visit } from '../core/visit.js';
import { VotesService } from '../votes/votes.service.js';
import {
  numberedPage,
  type NumberedPage,
  type PublicItemsQuery,
  type SearchFilters,
} from './numbered-page.js';
import { matchesFilters, toPublicStatus } from './public-filters.js';
import {
  toPublicItemDto,
  type FilterOptionsDto,
  type PublicItemDetailDto,
  type PublicItemDto,
} from './public-item.dto.js';
import { searchItemIds } from './public-roadmap.store.js';

/** Enough for 5,000 items, unless they have very many or very long tags. */
const MAX_ROADMAP_BYTES = 12 * MIB;
const MAX_FILTER_VALUES = 1_000;

@Injectable()
export class PublicItemsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly cache: PortalCache,
    private readonly visibleItems: VisibleItemsService,
    private readonly votes: VotesService,
    private readonly descriptions: DescriptionRenderer,
  ) {}

  /** In the order of the roadmap. */
  async list(visit: Visit, filters: SearchFilters = {}): Promise<PublicItemDto[]> {
    return this.withVotes(visit, await this.matching(visit.portal, filters));
  }

  /** As many of all items as one response may hold. */
  async roadmap(visit: Visit): Promise<{ items: PublicItemDto[]; isComplete: boolean }> {
    const all = await this.visibleItems.of(visit.portal);
    const [fitting = []] = inBatches(all.values(), { bytes: MAX_ROADMAP_BYTES, sizeOf: ({ size }) => size });
    return { items: await this.withVotes(visit, fitting), isComplete: fitting.length === all.size };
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
      ...toPublicItemDto(item, votesOf(item)),
      description_html: await this.render(visit.portal, item),
    };
  }

  filterOptions(portal: PortalState): Promise<FilterOptionsDto> {
    return this.cache.get(`${portal.siteId} filter options`, portal.revision, {
      load: () => this.loadFilterOptions(portal),
      bytesOf: (options) => 2 * JSON.stringify(options).length,
    });
  }

  private async withVotes(visit: Visit, items: PublicItem[]): Promise<PublicItemDto[]> {
    const votesOf = await this.votes.of(visit);
    return mapInSlices(items, (item) => toPublicItemDto(item, votesOf(item)));
  }

  private async loadFilterOptions(portal: PortalState): Promise<FilterOptionsDto> {
    const items = [...(await this.visibleItems.of(portal)).values()];
    const phases = new Set(items.flatMap(({ phase }) => phase ?? []));
    const tags = new Set<string>();
    await forEachInSlices(items, (item) => {
      for (const tag of item.tags) if (tags.size < MAX_FILTER_VALUES) tags.add(tag);
    });
    return {
      statuses: STATUSES.filter((status) => items.some((item) => item.status === status)).map(toPublicStatus),
      tags: [...tags].sort(new Intl.Collator('en').compare),
      categories: [...new Set(items.flatMap((item) => categoryOf(item) ?? []))]
        .slice(0, MAX_FILTER_VALUES)
        .sort(new Intl.Collator('en').compare),
      milestones: [...phases]
        .slice(0, MAX_FILTER_VALUES)
        .map((phase) => ({ number: phase, name: milestoneName(portal, phase) })),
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

  /**
   * A description can be megabytes, so it is not loaded for each visitor. The item's version would not do as the stamp,
   * because it stays the same when only the signatures of the description's addresses are renewed.
   */
  private render(portal: PortalState, { id, upstream }: PublicItem): Promise<string> {
    return this.cache.get(`${id} description`, portal.revision, {
      load: async () => {
        const row = await this.db.roadmapItem.findFirst({
          where: { teamId: portal.teamId, id },
          select: { description: true },
        });
        return this.descriptions.render(portal, { ...orNotFound(row, 'item'), upstream });
      },
      bytesOf: (html) => 2 * html.length,
    });
  }
}
