import { Injectable } from '@nestjs/common';
import { integrationOf, IntegrationsService } from '../integrations/integrations.service.js';
import type { SiteScope } from '../platform/access/scope.js';
import { Database, Prisma } from '../platform/database/database.js';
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
      if (!(await this.integrations.find(scope, tx))?.roadmapsMissingSince) {
        throw conflict(
          'nothing_held',
          'The roadmaps module is not missing, so no item is waiting to be removed.',
        );
      }
      const held = await reconcile(await loadIndex(tx, scope), 'synced', [], new Set());
      const removed = await this.items.apply(tx, scope, { actor: scope.actor, via: 'sync' }, held);

      const data = { roadmapsMissingSince: null, lastReading: Prisma.DbNull };
      await tx.integration.update({ where: integrationOf(scope), data });
      await tx.openWarning.deleteMany({ where: { ...siteKey(scope), code: 'module_missing' } });
      await this.events.publish(
        tx,
        new AuditEvent(scope, 'sync.removal_confirmed', scope.siteId, { removed }),
      );
      return { removed };
    });
  }
}
