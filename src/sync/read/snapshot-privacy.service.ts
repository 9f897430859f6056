import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { WorkerPool } from '../../platform/workers/worker-pool.js';
import { ItemWriter } from '../../roadmap/items/item-writer.js';
import { loadIndex, loadItemBatches } from '../../roadmap/items/items.store.js';
import { SiteUpgradeStarted } from '../../sites/site-upgrade.service.js';
import { FIND_PRIVATE_SLUGS } from './reading.tasks.js';

/**
 * After an upgrade, a site's next sync reads everything again. That may be hours away, or never for a paused site, so
 * the items that its last reply marked as private are hidden at once, from the snapshot.
 */
@Injectable()
export class SnapshotPrivacyService {
  constructor(
    private readonly workers: WorkerPool,
    private readonly items: ItemWriter,
    events: EventBus,
  ) {
    events.on(SiteUpgradeStarted, (tx, { site }) => this.hidePrivateItems(tx, site));
  }

  private async hidePrivateItems(tx: Tx, site: SiteRef): Promise<void> {
    const snapshot = await tx.snapshot.findFirst({
      where: { ...siteKey(site), readableModules: { has: 'roadmaps' } },
      orderBy: { number: 'desc' },
    });
    if (!snapshot) return;
    const slugs = await this.workers.run(FIND_PRIVATE_SLUGS, snapshot.packedModules, {
      teamId: site.teamId,
      bytes: snapshot.sizeBytes,
    });
    const index = await loadIndex(tx, site);
    const entries = slugs
      .flatMap((slug) => index.get(slug) ?? [])
      .filter(({ source, isRemoved }) => source === 'synced' && !isRemoved);

    const author = { actor: { type: 'sync', id: snapshot.id }, via: 'sync' } as const;
    for await (const items of loadItemBatches(tx, site, entries)) {
      const edits = items.map((before) => ({
        before,
        after: { ...before, private: true },
        source: before.source,
        isRemoved: false,
      }));
      await this.items.write(tx, site, author, edits);
    }
  }
}
