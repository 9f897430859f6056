import { Injectable } from '@nestjs/common';
import type { Item } from '../../format/roadmap/item.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/database.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { type Author, type ItemChange, type ItemEdit, ItemsChanged, toChange } from './item-change.js';
import { refreshDescriptions, saveItemChanges } from './item-changes.store.js';
import { raiseEvents } from './item-events.js';
import { ItemSearchIndexer } from './item-search-indexer.js';
import { editsOf, type Reconciliation } from './reconcile.js';

/**
 * The only code that writes items, whatever their source, so that history and search cannot differ between
 * sources. The caller holds the site's lock.
 */
@Injectable()
export class ItemWriter {
  constructor(
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly search: ItemSearchIndexer,
  ) {}

  /** Writes in batches, and gives the number of items that changed. */
  async apply(tx: Tx, site: SiteRef, author: Author, reconciliation: Reconciliation): Promise<number> {
    let count = 0;
    for await (const edits of editsOf(tx, site, reconciliation))
      count += (await this.write(tx, site, author, edits)).length;
    return count;
  }

  /** Writes one batch of edits, and gives those that changed something. */
  async write(tx: Tx, site: SiteRef, author: Author, edits: ItemEdit[]): Promise<ItemChange[]> {
    const now = this.clock.now();
    const changes: ItemChange[] = [];
    const signedAnew: Array<Item & { id: string }> = [];
    for (const edit of edits) {
      const { before, after } = edit;
      const change = toChange(edit);
      if (change) changes.push(change);
      else if (before && before.description !== after.description)
        signedAnew.push({ ...after, id: before.id });
    }
    const searchColumnsOf = await this.search.prepare(site, [
      ...signedAnew,
      ...changes.map(({ after }) => after),
    ]);
    if (signedAnew.length > 0) await refreshDescriptions(tx, site, signedAnew, searchColumnsOf);
    if (changes.length === 0) return changes;

    await saveItemChanges(tx, site, author, changes, searchColumnsOf, now);
    await this.events.publish(tx, new ItemsChanged(site, changes));
    await this.events.publish(tx, raiseEvents(site, author, changes, now));
    return changes;
  }
}
