import { Injectable } from '@nestjs/common';
import { PRIORITIES, STATUSES, taskCounts } from '../../format/roadmap/item.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { filterSites, type SiteFilter } from '../../sites/site-filter.js';
import { groupItems, listMostUsedTags, type ItemGroup } from './browse.store.js';
import type { ItemFilters } from './item-filters.js';
import type { FilterValuesDto, SummaryDto, TallyDto } from './overview.dto.js';

@Injectable()
export class OverviewService {
  constructor(private readonly db: Database) {}

  async summary(scope: TeamScope, filters: ItemFilters, db: Tx = this.db): Promise<SummaryDto> {
    const groupsOf = await this.group(db, await filterSites(db, scope, filters.site), filters);
    const siteGroups = new Map(groupsOf('site').map((group) => [group.siteId, group]));
    const sites = await this.findSites(db, scope, groupsOf('site'));
    return {
      ...tally(...groupsOf('status')),
      byStatus: STATUSES.map((status) => ({
        status,
        ...tally(groupsOf('status').find((group) => group.status === status)),
      })),
      byPriority: [...PRIORITIES.toReversed(), null].map((priority) => ({
        priority,
        ...tally(groupsOf('priority').find((group) => group.priority === priority)),
      })),
      byPhase: groupsOf('phase').map((group) => ({ phase: group.phase, ...tally(group) })),
      byCategory: largest(groupsOf('category')).map((group) => ({
        category: group.category,
        ...tally(group),
      })),
      bySite: sites.map(({ id, slug, name }) => ({ siteId: id, slug, name, ...tally(siteGroups.get(id)) })),
    };
  }

  async filterValues(scope: TeamScope, filters: ItemFilters): Promise<FilterValuesDto> {
    const sites = await filterSites(this.db, scope, filters.site);
    const groupsOf = await this.group(this.db, sites, filters);
    return {
      site: (await this.findSites(this.db, scope, groupsOf('site'))).map(({ slug }) => slug),
      status: groupsOf('status').flatMap(({ status }) => status ?? []),
      priority: groupsOf('priority').flatMap(({ priority }) => priority ?? []),
      phase: groupsOf('phase').flatMap(({ phase }) => phase ?? []),
      tag: await listMostUsedTags(this.db, sites, filters),
      category: largest(groupsOf('category')).flatMap(({ category }) => category ?? []),
      source: groupsOf('source').flatMap(({ source }) => source ?? []),
    };
  }

  private async group(
    db: Tx,
    sites: SiteFilter,
    filters: ItemFilters,
  ): Promise<(field: ItemGroup['field']) => ItemGroup[]> {
    const groups = await groupItems(db, sites, filters);
    return (field) => groups.filter((group) => group.field === field);
  }

  private findSites(
    db: Tx,
    { teamId }: TeamScope,
    groups: ItemGroup[],
  ): Promise<Array<{ id: string; slug: string; name: string }>> {
    const where = { teamId, id: { in: groups.flatMap(({ siteId }) => siteId ?? []) } };
    return db.site.findMany({
      where,
      select: { id: true, slug: true, name: true },
      orderBy: { slug: 'asc' },
    });
  }
}

const MAX_CATEGORIES = 1_000;

const largest = (groups: ItemGroup[]) =>
  groups
    .toSorted((a, b) => b.items - a.items || ((a.category ?? '') < (b.category ?? '') ? -1 : 1))
    .slice(0, MAX_CATEGORIES);

function tally(...groups: Array<ItemGroup | undefined>): TallyDto {
  const sum = (count: 'items' | 'completedItems' | 'tasksTotal' | 'tasksCompleted') =>
    groups.reduce((total, group) => total + (group?.[count] ?? 0), 0);
  return {
    items: sum('items'),
    completedItems: sum('completedItems'),
    tasks: taskCounts(sum('tasksTotal'), sum('tasksCompleted')),
  };
}
