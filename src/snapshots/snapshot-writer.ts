import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../platform/access/scope.js';
import { CleanupService } from '../platform/cleanup/cleanup.service.js';
import { addMs, DAY } from '../platform/clock.js';
import { Settings } from '../platform/config/settings.js';
import { Database, type Tx } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';
import { EventBus } from '../platform/events/event-bus.js';
import { SiteEventsRaised } from '../platform/events/site-events.js';
import { newId } from '../platform/ids.js';
import { asBuffer } from '../platform/workers/task.js';
import type { SnapshotContent } from './packing.js';
import { deleteSnapshotsSeenBefore, type Freshness, insertSnapshotIfChanged } from './snapshots.store.js';

/** Writes snapshots. The caller holds the site's lock. */
@Injectable()
export class SnapshotWriter {
  constructor(
    db: Database,
    private readonly events: EventBus,
    { env }: Settings,
    cleanup: CleanupService,
  ) {
    cleanup.register('snapshots', (now) =>
      deleteSnapshotsSeenBefore(db, addMs(now, -env.COPPER_SNAPSHOT_RETENTION_DAYS * DAY)),
    );
  }

  /** Stores the content if it differs from the latest, and says whether it did. */
  async save(
    tx: Tx,
    site: SiteRef,
    { packed, sizeBytes, hash }: SnapshotContent,
    readable: string[],
    freshness: Freshness,
  ): Promise<boolean> {
    const id = newId();
    const number = await insertSnapshotIfChanged(tx, {
      ...siteKey(site),
      ...freshness,
      id,
      contentHash: hash,
      readableModules: readable,
      packedModules: asBuffer(packed),
      sizeBytes,
    });
    if (number === null) return false;

    const snapshot = { id, number, readableModules: readable };
    await this.events.publish(
      tx,
      new SiteEventsRaised(site, () => [{ type: 'snapshot.created', data: { snapshot } }]),
    );
    return true;
  }
}
