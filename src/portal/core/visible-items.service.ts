import { Injectable } from '@nestjs/common';
import { forEachInSlices } from '../../platform/concurrency/time-slices.js';
import { Database } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { MarkdownService } from '../../platform/markdown/markdown.service.js';
import { type ItemRow, withTasks } from '../../roadmap/items/items.store.js';
import { type ListedItem, sizeOfItem } from '../../roadmap/items/stored-item.js';
import { PortalCache } from './portal-cache.js';
import type { PortalState } from './portal-state.service.js';
import { listItemsInRoadmapOrder } from './portal.store.js';

export interface PublicItem extends ListedItem {
  excerpt: string;
  milestone: string | null;
  /** Its place in its milestone, from 1. */
  position: number;
  url: string;
  /** About how many bytes it takes in a response. */
  size: number;
}

const BYTES_OF_OTHER_FIELDS = 1_000;

/** Items by id, in the order of the public roadmap. */
export type VisibleItems = Map<string, PublicItem>;

export function visibleItem(items: VisibleItems, id: string): PublicItem {
  const item = items.get(id.toLowerCase());
  if (!item) throw new Problem(404, 'not_found', 'Roadmap entry not found');
  return item;
}

export function milestoneName({ milestones }: PortalState, phase: number): string {
  return milestones.find((each) => each.phase === phase)?.name ?? `Phase ${phase}`;
}

/** The items that the public may see. Every public list, count, feed and mail starts from here. */
@Injectable()
export class VisibleItemsService {
  constructor(
    private readonly db: Database,
    private readonly cache: PortalCache,
    private readonly markdown: MarkdownService,
  ) {}

  of(portal: PortalState): Promise<VisibleItems> {
    return this.cache.get(`${portal.siteId} items`, portal.revision, {
      load: (outdated) => this.load(portal, outdated),
      bytesOf: (items) => [...items.values()].reduce((sum, item) => sum + 2 * item.size, 0),
    });
  }

  async item(portal: PortalState, id: string): Promise<PublicItem> {
    return visibleItem(await this.of(portal), id);
  }

  private async load(portal: PortalState, outdated: VisibleItems | undefined): Promise<VisibleItems> {
    const rows: ItemRow[] = [];
    await forEachInSlices(await listItemsInRoadmapOrder(this.db, portal), (row) => {
      if (!portal.whyHidden(row)) rows.push(row);
    });
    const edited = rows.filter(({ id, summary }) => outdated?.get(id)?.summary !== summary);
    const excerpts = await this.markdown.excerpts(
      portal.teamId,
      edited.map(({ summary }) => summary),
    );
    const newExcerpts = new Map(edited.map(({ id }, index) => [id, excerpts[index]]));

    const visible: VisibleItems = new Map();
    let last: PublicItem | undefined;
    await forEachInSlices(rows, (row) => {
      const excerpt = newExcerpts.get(row.id) ?? outdated?.get(row.id)?.excerpt ?? '';
      last = {
        ...withTasks(row),
        ...(!portal.showsPlanning && { category: null, targetDate: null }),
        excerpt,
        milestone: row.phase === null ? null : milestoneName(portal, row.phase),
        position: last?.phase === row.phase ? last.position + 1 : 1,
        url: `${portal.url}/items/${row.id}`,
        size: BYTES_OF_OTHER_FIELDS + sizeOfItem({ ...row, description: excerpt }),
      };
      visible.set(row.id, last);
    });
    return visible;
  }
}
