import { Injectable } from '@nestjs/common';
import { type ActorDto, loadActors } from '../../platform/access/actors.js';
import type { SiteScope, TeamScope } from '../../platform/access/scope.js';
import { Database, type Row } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import {
  decodeCursor,
  limitBySize,
  mapPage,
  NEWEST_FIRST,
  type Page,
  pageBy,
  type PageQuery,
  POSITION,
} from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import { filterSites } from '../../sites/site-filter.js';
import type { FieldChange } from '../items/item-change.js';
import type { ChangeDto, FeedEntryDto, FeedQuery } from './change.dto.js';
import { loadChangeSizes } from './history.store.js';

type Descriptions = Pick<Row.RoadmapChange, 'descriptionBefore' | 'descriptionAfter'>;

@Injectable()
export class HistoryService {
  constructor(private readonly db: Database) {}

  async ofItem(scope: SiteScope, itemId: string, query: PageQuery): Promise<Page<ChangeDto>> {
    orNotFound(
      await this.db.roadmapItem.findFirst({ where: { ...siteKey(scope), id: itemId }, select: { id: true } }),
      'item',
    );
    const after = decodeCursor(query.cursor, POSITION.number);
    const limit = limitBySize(
      await loadChangeSizes(this.db, scope.teamId, itemId, after, query.limit),
      query.limit,
    );
    const rows = await pageBy(['version', 'desc', POSITION.number], { ...query, limit }, (page) =>
      this.db.roadmapChange.findMany({ ...page, where: { ...page.where, teamId: scope.teamId, itemId } }),
    );
    const actorOf = await loadActors(this.db, scope.teamId, rows.data);
    return mapPage(rows, (row) => toChangeDto(row, actorOf(row)));
  }

  async feed(scope: TeamScope, query: FeedQuery): Promise<Page<FeedEntryDto>> {
    const sites = await filterSites(this.db, scope, query.site);
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.roadmapChange.findMany({
        ...page,
        where: { ...page.where, ...sites, kind: { in: query.kind }, createdAt: { gte: query.since } },
        omit: { descriptionBefore: true, descriptionAfter: true },
        include: { item: { select: { slug: true, title: true } } },
      }),
    );
    const actorOf = await loadActors(this.db, scope.teamId, rows.data);
    return mapPage(rows, (row) => ({ ...toChangeDto(row, actorOf(row)), ...row.item }));
  }
}

function toChangeDto(
  row: Omit<Row.RoadmapChange, keyof Descriptions> & Partial<Descriptions>,
  actor: ActorDto,
): ChangeDto {
  const {
    id,
    siteId,
    itemId,
    version,
    kind,
    via,
    createdAt,
    descriptionBefore = null,
    descriptionAfter = null,
  } = row;
  const changes = (row.fields as unknown as FieldChange[]).map(({ field, from, to }) =>
    field === 'description' ? { field, from: descriptionBefore, to: descriptionAfter } : { field, from, to },
  );
  return { id, siteId, itemId, version, kind, changes, actor, via, createdAt };
}
