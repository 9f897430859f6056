import { Injectable } from '@nestjs/common';
import type { Item } from '../../format/roadmap/item.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { MarkdownService } from '../../platform/markdown/markdown.service.js';
import { SiteUpgradeStarted } from '../../sites/site-upgrade.service.js';
import { type SearchColumnsOf, toSearchColumns, updateSearchColumns } from './item-search.store.js';
import { loadIndex, loadItemBatches } from './items.store.js';
import { startRevision } from './roadmap-index.store.js';

/** Computes the columns that search reads. */
@Injectable()
export class ItemSearchIndexer {
  constructor(
    private readonly markdown: MarkdownService,
    events: EventBus,
  ) {
    events.on(SiteUpgradeStarted, (tx, { site }) => this.rebuild(tx, site));
  }

  /** Returns a function that gives the search columns of any one of `items`. */
  async prepare({ teamId }: SiteRef, items: Item[]): Promise<SearchColumnsOf> {
    const texts = await this.markdown.visibleTexts(
      teamId,
      items.map(({ description }) => description),
    );
    const visibleTexts = new Map(items.map((item, index) => [item, texts[index]]));
    return (item) => toSearchColumns(item, visibleTexts.get(item) ?? null);
  }

  private async rebuild(tx: Tx, site: SiteRef): Promise<void> {
    const entries = (await loadIndex(tx, site)).values();
    for await (const items of loadItemBatches(tx, site, entries)) {
      const columnsOf = await this.prepare(site, items);
      await updateSearchColumns(
        tx,
        site,
        items.map((item) => ({ id: item.id, ...columnsOf(item) })),
      );
    }
    await startRevision(tx, site);
  }
}
