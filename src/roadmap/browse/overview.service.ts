import { Injectable } from '@nestjs/common';
import { PRIORITIES, type Priority, type Status, STATUSES, taskCounts } from '../../format/roadmap/item.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import type { Sql } from '../../platform/database/sql.js';
import type { ItemSource } from '../store/stored-item.js';
import { type ItemFilters, itemsMatching } from './item-filters.js';
import type { FilterValuesDto, SummaryDto, TallyDto } from './overview.dto.js';

/** The items that share one value of one field. The other fields are `null`. */
interface Group {
  field: 'status' | 'priority' | 'phase' | 'site' | 'source';
  status: Status | null;
  priority: Priority | null;
  phase: number | null;
  siteId: string | null;
  source: ItemSource | null;
  items: number;
  completedItems: number;
  tasksTotal: number;
  tasksCompleted: number;
}

@Injectable()
export class OverviewService {
  constructor(private readonly db: Database) {}

  async summary(scope: TeamScope, filters: ItemFilters): Promise<SummaryDto> {
    const groupsOf = await this.group(await itemsMatching(this.db, scope, filters));
    const siteGroups = new Map(groupsOf('site').map((group) => [group.siteId, group]));
    const sites = await this.findSites(scope, groupsOf('site'));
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
      bySite: sites.map(({ id, slug, name }) => ({ siteId: id, slug, name, ...tally(siteGroups.get(id)) })),
    };
  }

  async filterValues(scope: TeamScope, filters: ItemFilters): Promise<FilterValuesDto> {
    const matching = await itemsMatching(this.db, scope, filters);
    const groupsOf = await this.group(matching);
    const tags = await this.db.$queryRaw<Array<{ tag: string }>>`
      SELECT tag FROM roadmap_items, unnest(tags) tag WHERE ${matching} GROUP BY tag ORDER BY count(*) DESC, tag LIMIT 1000`;
    return {
      site: (await this.findSites(scope, groupsOf('site'))).map(({ slug }) => slug),
      status: groupsOf('status').flatMap(({ status }) => status ?? []),
      priority: groupsOf('priority').flatMap(({ priority }) => priority ?? []),
      phase: groupsOf('phase').flatMap(({ phase }) => phase ?? []),
      tag: tags.map(({ tag }) => tag),
      source: groupsOf('source').flatMap(({ source }) => source ?? []),
    };
  }

  /** One pass over the items serves every field. */
  private async group(matching: Sql): Promise<(field: Group['field']) => Group[]> {
    const groups = await this.db.$queryRaw<Group[]>`
      SELECT
        CASE 0 WHEN GROUPING(status) THEN 'status' WHEN GROUPING(priority) THEN 'priority'
          WHEN GROUPING(phase) THEN 'phase' WHEN GROUPING(source) THEN 'source' ELSE 'site' END AS field,
        status, priority, phase, source, site_id AS "siteId",
        count(*)::integer AS items, count(*) FILTER (WHERE status = 'completed')::integer AS "completedItems",
        sum(tasks_total)::float8 AS "tasksTotal", sum(tasks_completed)::float8 AS "tasksCompleted"
      FROM roadmap_items WHERE ${matching}
      GROUP BY GROUPING SETS (status, priority, phase, source, site_id)
      ORDER BY status, priority DESC, phase, source`;
    return (field) => groups.filter((group) => group.field === field);
  }

  private findSites(
    { teamId }: TeamScope,
    groups: Group[],
  ): Promise<Array<{ id: string; slug: string; name: string }>> {
    const where = { teamId, id: { in: groups.flatMap(({ siteId }) => siteId ?? []) } };
    return this.db.site.findMany({
      where,
      select: { id: true, slug: true, name: true },
      orderBy: { slug: 'asc' },
    });
  }
}

function tally(...groups: Array<Group | undefined>): TallyDto {
  const sum = (count: 'items' | 'completedItems' | 'tasksTotal' | 'tasksCompleted') =>
    groups.reduce((total, group) => total + (group?.[count] ?? 0), 0);
  return {
    items: sum('items'),
    completedItems: sum('completedItems'),
    tasks: taskCounts(sum('tasksTotal'), sum('tasksCompleted')),
  };
}
