import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/database.js';
import { inBatches } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { type Author, type ItemChange, type ItemEdit, ItemsChanged, toChange } from './item-change.js';
import { saveItemChanges } from './item-changes.store.js';
import { siteEventsOf } from './item-events.js';

const BATCH = 500;

/**
 * The only code that writes items, whatever their source, so that history and search cannot differ between
 * sources. The caller holds the site's lock.
 */
@Injectable()
export class ItemWriter {
  constructor(
    private readonly clock: Clock,
    private readonly events: EventBus,
  ) {}

  /** Gives the edits that changed something. */
  async write(tx: Tx, site: SiteRef, author: Author, edits: ItemEdit[]): Promise<ItemChange[]> {
    const now = this.clock.now();
    const changes = edits.flatMap((edit) => toChange(edit) ?? []);
    for (const batch of inBatches(changes, BATCH)) await saveItemChanges(tx, site, author, batch, now);
    if (changes.length > 0) {
      await this.events.publish(tx, new ItemsChanged(site, changes));
      await this.events.publish(
        tx,
        new SiteEventsRaised(site, () =>
          changes.flatMap((change) => siteEventsOf(site, author, change, now)),
        ),
      );
    }
    return changes;
  }
}
