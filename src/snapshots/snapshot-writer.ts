import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../platform/access/scope.js';
import { Housekeeping } from '../platform/cleanup/cleanup.service.js';
import { DAY, later } from '../platform/clock.js';
import { Settings } from '../platform/config/settings.js';
import { Database, type Tx } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';
import { Events } from '../platform/events/events.js';
import { SiteNews } from '../platform/events/site-events.js';
import { newId } from '../platform/ids.js';
import { pack } from './packing.js';
import { deleteSnapshotsSeenBefore, insertSnapshotIfChanged } from './snapshots.store.js';

export interface SnapshotContent {
  modules: object;
  hash: string;
}

export interface Freshness {
  fetchedAt: Date;
  expiresAt: Date;
}

/** Writes snapshots. The caller holds the site's lock. */
@Injectable()
export class SnapshotWriter {
  constructor(
    db: Database,
    private readonly events: Events,
    { env }: Settings,
    housekeeping: Housekeeping,
  ) {
    housekeeping.register('snapshots', (now) =>
      deleteSnapshotsSeenBefore(db, later(now, -env.COPPER_SNAPSHOT_RETENTION_DAYS * DAY)),
    );
  }

  /** Stores the content if it differs from the latest, and says whether it did. */
  async save(
    tx: Tx,
    site: SiteRef,
    { modules, hash }: SnapshotContent,
    readable: string[],
    freshness: Freshness,
  ): Promise<boolean> {
    const id = newId();
    const { packed, sizeBytes } = pack(modules);
    const number = await insertSnapshotIfChanged(tx, {
      ...siteKey(site),
      ...freshness,
      id,
      contentHash: hash,
      readableModules: readable,
      packedModules: packed,
      sizeBytes,
    });
    if (number === null) return false;

    const snapshot = { id, number, readableModules: readable };
    await this.events.publish(
      tx,
      new SiteNews(site, () => [{ type: 'snapshot.created', data: { snapshot } }]),
    );
    return true;
  }
}
