import { Injectable } from '@nestjs/common';
import { excerptOf } from '../../format/markdown/excerpt.js';
import { Database } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { withTasks } from '../../roadmap/items/items.store.js';
import type { ListedItem } from '../../roadmap/items/stored-item.js';
import { PortalCache } from './portal-cache.js';
import type { PortalState } from './portal-state.service.js';
import { listItemsInRoadmapOrder } from './portal.store.js';

export interface PublicItem extends ListedItem {
  excerpt: string;
  milestone: string | null;
  /** Its place in its milestone, from 1. */
  position: number;
  url: string;
}

/** Items by id, ordered by phase and then by priority, highest first. */
export type VisibleItems = Map<string, PublicItem>;

export function milestoneName({ milestones }: PortalState, phase: number): string {
  return milestones.find((each) => each.phase === phase)?.name ?? `Phase ${phase}`;
}

/** The items that the public may see. Every public list, count, feed and mail starts from here. */
@Injectable()
export class VisibleItemsService {
  constructor(
    private readonly db: Database,
    private readonly cache: PortalCache,
  ) {}

  of(portal: PortalState): Promise<VisibleItems> {
    return this.cache.get(`${portal.siteId} items`, portal.revision, {
      load: (outdated) => this.load(portal, outdated),
      bytesOf: (items) => [...items.values()].reduce((sum, item) => sum + 2 * JSON.stringify(item).length, 0),
    });
  }

  async item(portal: PortalState, id: string): Promise<PublicItem> {
    const item = (await this.of(portal)).get(id.toLowerCase());
    if (!item) throw new Problem(404, 'not_found', 'Roadmap entry not found');
    return item;
  }

  private async load(portal: PortalState, outdated: VisibleItems | undefined): Promise<VisibleItems> {
    const rows = await listItemsInRoadmapOrder(this.db, portal);
    const visible: VisibleItems = new Map();
    let last: PublicItem | undefined;
    for (const row of rows.filter((each) => !portal.whyHidden(each))) {
      const known = outdated?.get(row.id);
      last = {
        ...withTasks(row),
        excerpt: known?.summary === row.summary ? known.excerpt : excerptOf(row.summary),
        milestone: row.phase === null ? null : milestoneName(portal, row.phase),
        position: last?.phase === row.phase ? last.position + 1 : 1,
        url: `${portal.url}/items/${row.id}`,
      };
      visible.set(row.id, last);
    }
    return visible;
  }
}
