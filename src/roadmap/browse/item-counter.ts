import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { forEachInSlices } from '../../platform/concurrency/time-slices.js';
import { Database } from '../../platform/database/database.js';
import type { SiteFilter } from '../../sites/site-filter.js';
import { listRevisions } from '../items/roadmap-index.store.js';
import { countTags, groupItems, type ItemGroup, MAX_TAGS, type TagCount } from './counts.store.js';
import { ItemFilters } from './item-filters.js';
import { SearchNarrower } from './search-narrower.js';

/** With more sites than this, one query over all their items is quicker than a query for each that is not cached. */
const MAX_CACHED_SITES = 500;
/** A row takes about 100 bytes. */
const MAX_CACHED_ROWS = 200_000;

const NO_FILTERS = new ItemFilters();

/**
 * Counts a team's items. Without filters it adds up each site's counts, which it keeps for as long as that site's
 * revision lasts. So a change costs a pass over one site, however many items the team has.
 */
@Injectable()
export class ItemCounter {
  private readonly cache = new LRUCache<string, { revision: string; rows: unknown[] }>({
    maxSize: MAX_CACHED_ROWS,
    sizeCalculation: ({ rows }) => rows.length + 1,
  });

  constructor(
    private readonly db: Database,
    private readonly search: SearchNarrower,
  ) {}

  async groups(sites: SiteFilter, filters: ItemFilters): Promise<ItemGroup[]> {
    const bySite = await this.ofEachSite('groups', sites, filters, groupItems);
    if (!bySite) return groupItems(this.db, await this.search.narrow(sites, filters.q), filters);
    const sums = new Map<string, ItemGroup>();
    await forEachInSlices(bySite, (groups) => {
      for (const group of groups) {
        const sum = sums.get(group.key);
        if (!sum) sums.set(group.key, { ...group });
        else {
          sum.items += group.items;
          sum.completedItems += group.completedItems;
          sum.tasksTotal += group.tasksTotal;
          sum.tasksCompleted += group.tasksCompleted;
        }
      }
    });
    return [...sums.values()];
  }

  /** The most used first. */
  async tags(sites: SiteFilter, filters: ItemFilters): Promise<string[]> {
    const bySite = await this.ofEachSite('tags', sites, filters, countTags);
    // A site's list that is cut off would make the sums wrong.
    if (!bySite || bySite.some(({ length }) => length === MAX_TAGS)) {
      const counts = await countTags(this.db, await this.search.narrow(sites, filters.q), filters);
      return counts.map(({ tag }) => tag);
    }
    const sums = new Map<string, number>();
    await forEachInSlices(bySite, (counts: TagCount[]) => {
      for (const { tag, items } of counts) sums.set(tag, (sums.get(tag) ?? 0) + items);
    });
    return [...sums]
      .sort(([tag, items], [otherTag, otherItems]) => otherItems - items || (tag < otherTag ? -1 : 1))
      .slice(0, MAX_TAGS)
      .map(([tag]) => tag);
  }

  /** `null` if the cache does not serve this request. */
  private async ofEachSite<Row>(
    kind: 'groups' | 'tags',
    sites: SiteFilter,
    filters: ItemFilters,
    count: (db: Database, site: SiteFilter, filters: ItemFilters) => Promise<Row[]>,
  ): Promise<Row[][] | null> {
    if (isFiltered(filters)) return null;
    const revisions = await listRevisions(this.db, sites, MAX_CACHED_SITES + 1);
    if (revisions.length > MAX_CACHED_SITES) return null;

    const bySite: Row[][] = [];
    for (const { teamId, siteId, revision } of revisions) {
      const key = `${kind} ${teamId} ${siteId}`;
      let cached = this.cache.get(key);
      // The revision was read first, so the counts are never older than it.
      if (cached?.revision !== revision) {
        cached = { revision, rows: await count(this.db, { teamId, siteId: { in: [siteId] } }, NO_FILTERS) };
        this.cache.set(key, cached);
      }
      bySite.push(cached.rows as Row[]);
    }
    return bySite;
  }
}

const isFiltered = (filters: ItemFilters) =>
  Object.entries(filters).some(([name, value]) => name !== 'site' && value !== Reflect.get(NO_FILTERS, name));
