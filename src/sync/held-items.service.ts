import { Injectable } from '@nestjs/common';
import { integrationOf, IntegrationsService } from '../integrations/integrations.service.js';
import { moduleTimesOf } from '../integrations/module-times.js';
import type { SiteScope } from '../platform/access/scope.js';
import { Database, Prisma, type Row, type Tx } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';
import { AuditEvent } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import { Output } from '../platform/http/output.js';
import { conflict } from '../platform/http/problem.js';
import { ItemWriter } from '../roadmap/items/item-writer.js';
import { loadIndex } from '../roadmap/items/items.store.js';
import { reconcile } from '../roadmap/items/reconcile.js';
import { lockSite } from '../sites/sites.store.js';

export class RemovalDto {
  @Output.integer() removed!: number;
}

/**
 * When a site stops sending its roadmaps module, its items are held for a day. This lets an admin remove them sooner.
 * It also lets them confirm that a sync was right to remove every item.
 */
@Injectable()
export class HeldItemsService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
    private readonly integrations: IntegrationsService,
    private readonly items: ItemWriter,
  ) {}

  confirmRemoval(scope: SiteScope): Promise<RemovalDto> {
    return this.db.teamTransaction(scope, async (tx) => {
      await lockSite(tx, scope);
      const integration = await this.integrations.find(scope, tx);
      if (!integration?.roadmapsMissingSince && !integration?.unconfirmedRemovals) {
        throw conflict('nothing_held', 'No item is waiting to be removed, and no removal to be confirmed.');
      }
      const removed = integration.roadmapsMissingSince ? await this.removeHeld(tx, scope, integration) : 0;
      await tx.integration.update({ where: integrationOf(scope), data: { unconfirmedRemovals: 0 } });
      await this.events.publish(
        tx,
        new AuditEvent(scope, 'sync.removal_confirmed', scope.siteId, { removed }),
      );
      return { removed };
    });
  }

  private async removeHeld(tx: Tx, scope: SiteScope, integration: Row.Integration): Promise<number> {
    const modulesSyncedAt = { ...moduleTimesOf(integration), roadmaps: undefined };
    const data = { roadmapsMissingSince: null, lastReading: Prisma.DbNull, modulesSyncedAt };
    await tx.integration.update({ where: integrationOf(scope), data });
    await tx.openWarning.deleteMany({ where: { ...siteKey(scope), code: 'module_missing' } });
    const held = await reconcile(await loadIndex(tx, scope), 'synced', [], new Set());
    return this.items.apply(tx, scope, { actor: scope.actor, via: 'sync' }, held);
  }
}
