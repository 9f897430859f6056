import { Injectable } from '@nestjs/common';
import { toIsoDay } from '../../format/values/calendar.js';
import type { SiteScope, TeamScope } from '../../platform/access/scope.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { advisoryLock, siteKey } from '../../platform/database/sql.js';
import { AuditEvent, changedFields } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { invalidField, notFound, orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { lockSite } from '../../sites/sites.store.js';
import { MemberRemoved } from '../../teams/team-events.js';
import { ItemsChanged } from '../items/item-change.js';
import { checkItemsOfSite } from '../items/site-items.js';
import type { ItemPlanning } from '../items/stored-item.js';
import {
  MoveItemDto,
  PlanItemsDto,
  PlannedItemsDto,
  PlanningDto,
  UpdatePlanningDto,
} from './planning.dto.js';
import { findGap, holdMember, keepRanks, saveRank } from './planning.store.js';
import { rankBeside } from './rank.js';
import { startRevision } from '../items/roadmap-index.store.js';

const WITHOUT_NOTES = {
  id: true,
  siteId: true,
  slug: true,
  assigneeId: true,
  category: true,
  targetDate: true,
  planningVersion: true,
} as const;
type PlannedRow = Pick<Row.RoadmapItem, keyof typeof WITHOUT_NOTES> & { notes?: string };

/** The fields of an item that belong to Copper, whatever its source. They make no history entry and no event. */
@Injectable()
export class PlanningService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
  ) {
    events.on(MemberRemoved, (tx, { scope, userId }) =>
      tx.roadmapItem.updateMany({
        where: { teamId: scope.teamId, assigneeId: userId },
        data: { assigneeId: null, planningVersion: { increment: 1 } },
      }),
    );
    events.on(ItemsChanged, (tx, event) => this.keepPlaces(tx, event));
  }

  async get(scope: SiteScope, id: string, db: Tx = this.db): Promise<PlanningDto> {
    const row = await this.find(db, scope, id);
    return { ...fieldsOf(row), notes: row.notes, version: row.planningVersion };
  }

  update(
    scope: SiteScope,
    id: string,
    input: UpdatePlanningDto,
    checkVersion: VersionCheck,
  ): Promise<PlanningDto> {
    return this.db.teamTransaction(scope, async (tx) => {
      await lockSite(tx, scope);
      const row = await this.find(tx, scope, id);
      checkVersion(row.planningVersion);
      await this.save(tx, scope, [row], input);
      return this.get(scope, id, tx);
    });
  }

  updateMany(scope: TeamScope, { itemIds, ...fields }: PlanItemsDto): Promise<PlannedItemsDto> {
    return this.db.teamTransaction(scope, async (tx) => {
      await this.lockSitesOf(tx, scope, itemIds);
      const rows = await tx.roadmapItem.findMany({
        where: { teamId: scope.teamId, id: { in: itemIds } },
        select: WITHOUT_NOTES,
      });
      return { changed: await this.save(tx, scope, rows, fields) };
    });
  }

  move(scope: TeamScope, id: string, { side, anchorId }: MoveItemDto): Promise<void> {
    if (anchorId === id) throw invalidField('anchorId', 'anchorId must be another item');
    return this.db.teamTransaction(scope, async (tx) => {
      await checkItemsOfSite(tx, scope, anchorId);
      // The order spans all of the team's sites.
      await advisoryLock(tx, `board:${scope.teamId}`);
      const [siteId] = await this.lockSitesOf(tx, scope, [id]);
      const { anchor, neighbour } = orNotFound(await findGap(tx, scope.teamId, anchorId, side), 'item');
      await saveRank(tx, scope.teamId, id, rankBeside(anchor, side, neighbour));
      await this.events.publish(
        tx,
        new AuditEvent({ ...scope, siteId }, 'item.moved', id, { side, anchorId }),
      );
    });
  }

  /** An order made by hand includes the cards that were left where they stood, so a new date must not move those. */
  private async keepPlaces(tx: Tx, { site, changes }: ItemsChanged): Promise<void> {
    const redated = changes.flatMap(({ itemId, before, after }) =>
      before && before.date !== after.date ? { itemId, earlierDate: before.date } : [],
    );
    if (redated.length > 0) await keepRanks(tx, site.teamId, redated);
  }

  private async find(db: Tx, scope: SiteScope, id: string) {
    return orNotFound(
      await db.roadmapItem.findFirst({
        where: { ...siteKey(scope), id },
        select: { ...WITHOUT_NOTES, notes: true },
      }),
      'item',
    );
  }

  /** In the order of their ids, so that two such requests cannot deadlock. */
  private async lockSitesOf(tx: Tx, scope: TeamScope, ids: string[]): Promise<string[]> {
    await checkItemsOfSite(tx, scope, ...ids);
    const { teamId } = scope;
    const sites = await tx.roadmapItem.groupBy({
      by: ['siteId'],
      where: { teamId, id: { in: ids } },
      orderBy: { siteId: 'asc' },
    });
    for (const { siteId } of sites) await lockSite(tx, { teamId, siteId });
    return sites.map(({ siteId }) => siteId);
  }

  private async save(
    tx: Tx,
    scope: TeamScope,
    rows: PlannedRow[],
    input: UpdatePlanningDto,
  ): Promise<number> {
    const { teamId } = scope;
    if (input.assigneeId && !(await holdMember(tx, teamId, input.assigneeId))) throw notFound('member');
    const changedIds: string[] = [];
    for (const row of rows) {
      const { notes, ...changes } = changedFields({ ...fieldsOf(row), notes: row.notes }, input);
      if (!notes && Object.keys(changes).length === 0) continue;
      changedIds.push(row.id);
      // Notes can be long, so the log says only that they changed.
      const details = { slug: row.slug, changes, notesChanged: !!notes };
      await this.events.publish(
        tx,
        new AuditEvent({ ...scope, siteId: row.siteId }, 'item.planned', row.id, details),
      );
    }
    await tx.roadmapItem.updateMany({
      where: { teamId, id: { in: changedIds } },
      data: {
        ...input,
        targetDate: input.targetDate && new Date(input.targetDate),
        planningVersion: { increment: 1 },
      },
    });
    if (input.category !== undefined)
      for (const siteId of new Set(rows.map((row) => row.siteId)))
        await startRevision(tx, { teamId, siteId });
    return changedIds.length;
  }
}

const fieldsOf = ({ assigneeId, category, targetDate }: PlannedRow): ItemPlanning => ({
  assigneeId,
  category,
  targetDate: targetDate && toIsoDay(targetDate),
});
