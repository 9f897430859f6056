import { Injectable } from '@nestjs/common';
import { loadActors } from '../platform/access/actors.js';
import type { TeamScope } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { Database, type Row, type Tx } from '../platform/database/database.js';
import { AuditEvent } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy } from '../platform/http/pagination.js';
import { orNotFound } from '../platform/http/problem.js';
import { filterSites } from '../sites/site-filter.js';
import type { AuditEntryDto, AuditQuery } from './audit.dto.js';
import { ItemQuoteErased } from '../roadmap/quotes/item-quotes.service.js';
import { replaceSlug } from './audit.store.js';

const targetAsUser = ({ targetId }: Row.AuditEntry) => ({ actorType: 'user', actorId: targetId }) as const;

@Injectable()
export class AuditService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    events: EventBus,
  ) {
    events.on(AuditEvent, (tx, event) => this.record(tx, event));
    events.on(ItemQuoteErased, (tx, { site, before, after }) => replaceSlug(tx, site, before.id, after.slug));
  }

  async list(scope: TeamScope, query: AuditQuery): Promise<Page<AuditEntryDto>> {
    const { action, actorType, actorId, targetId, since, before } = query;
    for (const id of [actorId, targetId]) if (id) await this.checkKnown(scope, id);
    const where = {
      ...(await filterSites(this.db, scope, query.site)),
      action: { in: action },
      actorType: { in: actorType },
      actorId,
      targetId,
      createdAt: { gte: since, lt: before },
    };
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.auditEntry.findMany({ ...page, where: { ...page.where, ...where } }),
    );
    const actorOf = await loadActors(this.db, scope.teamId, [...rows.data, ...rows.data.map(targetAsUser)]);
    return mapPage(rows, (row) => ({
      id: row.id,
      action: row.action,
      actor: actorOf(row),
      targetId: row.targetId,
      targetName: /^(?:member|account)\./.test(row.action) ? actorOf(targetAsUser(row)).name : null,
      siteId: row.siteId,
      details: row.details,
      requestId: row.requestId,
      ip: row.ip,
      createdAt: row.createdAt,
    }));
  }

  /** An id that this team's log has never seen is a 404, as it is anywhere else. */
  private async checkKnown({ teamId, siteId }: TeamScope, id: string): Promise<void> {
    const where = { teamId, siteId, OR: [{ actorId: id }, { targetId: id }] };
    orNotFound(
      await this.db.auditEntry.findFirst({ where, select: { id: true } }),
      'actor or target in the audit log',
    );
  }

  private async record(tx: Tx, { scope, action, targetId, details }: AuditEvent): Promise<void> {
    const { teamId, siteId, actor, requestId, ip } = scope;
    await tx.auditEntry.create({
      data: {
        teamId,
        siteId,
        action,
        targetId,
        details,
        actorType: actor.type,
        actorId: actor.id,
        requestId,
        ip,
        createdAt: this.clock.now(),
      },
      select: { id: true },
    });
  }
}
