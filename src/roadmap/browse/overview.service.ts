import { Injectable } from '@nestjs/common';
import { PRIORITIES, STATUSES, taskCounts } from '../../format/roadmap/item.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { filterSites } from '../../sites/site-filter.js';
import { groupItems, type ItemGroup } from './counts.store.js';
import type { ItemFilters } from './item-filters.js';
import type { FilterValuesDto, SummaryDto, TallyDto } from './overview.dto.js';
import { ITEM_SOURCES } from '../items/stored-item.js';
import { ItemCounter } from './item-counter.js';

@Injectable()
export class OverviewService {
  constructor(
    private readonly db: Database,
    private readonly counter: ItemCounter,
  ) {}

  /** With a transaction, it counts exactly what that sees. */
  async summary(scope: TeamScope, filters: ItemFilters, tx?: Tx): Promise<SummaryDto> {
    const db = tx ?? this.db;
    const covered = await filterSites(db, scope, filters.site);
    const groupsOf = byField(
      await (tx ? groupItems(tx, covered, filters) : this.counter.groups(covered, filters)),
    );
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
      byPhase: byPhase(groupsOf('phase')).map((group) => ({ phase: group.phase, ...tally(group) })),
      byCategory: largest(groupsOf('category')).map((group) => ({
        category: group.category,
        ...tally(group),
      })),
      bySite: sites.map(({ id, slug, name }) => ({ siteId: id, slug, name, ...tally(siteGroups.get(id)) })),
    };
  }

  async filterValues(scope: TeamScope, filters: ItemFilters): Promise<FilterValuesDto> {
    const sites = await filterSites(this.db, scope, filters.site);
    const groupsOf = byField(await this.counter.groups(sites, filters));
    const has = (field: 'status' | 'priority' | 'source') => (value: string) =>
      groupsOf(field).some((group) => group[field] === value);
    return {
      site: (await this.findSites(this.db, scope, groupsOf('site'))).map(({ slug }) => slug),
      status: STATUSES.filter(has('status')),
      priority: PRIORITIES.toReversed().filter(has('priority')),
      phase: byPhase(groupsOf('phase')).flatMap(({ phase }) => phase ?? []),
      tag: await this.counter.tags(sites, filters),
      category: largest(groupsOf('category')).flatMap(({ category }) => category ?? []),
      source: ITEM_SOURCES.filter(has('source')),
    };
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

const byField = (groups: ItemGroup[]) => (field: ItemGroup['field']) =>
  groups.filter((group) => group.field === field);

/** Items without a phase come last. */
const byPhase = (groups: ItemGroup[]) =>
  groups.toSorted((a, b) => (a.phase ?? Infinity) - (b.phase ?? Infinity));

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
