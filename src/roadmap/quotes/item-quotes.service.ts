import { Injectable } from '@nestjs/common';
import { NIL } from 'uuid';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { Item } from '../../format/roadmap/item.js';
import { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { CopiesService, CopiesWithdrawn } from '../../platform/copies/copies.service.js';
import { itemTextTie } from '../../platform/copies/ties.js';
import { rowKey, asJson } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { MarkdownService } from '../../platform/markdown/markdown.service.js';
import { ItemDetailDto } from '../item.dto.js';
import { FieldChange } from '../items/item-change.js';
import { ItemWriter } from '../items/item-writer.js';
import { loadItemsById } from '../items/items.store.js';
import { StoredItem } from '../items/stored-item.js';
import { CreateItemDto } from '../manual/manual-item.dto.js';
import { ManualItemsService } from '../manual/manual-items.service.js';
import { newId } from '../../platform/ids.js';
import { neutralSlug, scrubberOf, Scrubber } from './scrubber.js';

export type Quote = Pick<Row.ItemQuote, 'title' | 'description' | 'ties'> & { isTitlePersonal?: boolean };

/** An item has lost the words of someone who was erased. Features that have copied its text follow. */
export class ItemQuoteErased {
  constructor(
    readonly site: SiteRef,
    readonly quote: Quote,
    readonly before: StoredItem,
    readonly after: Item,
  ) {}
}

/** Makes items from what people wrote, and takes those words out again when their author is erased. */
@Injectable()
export class ItemQuotesService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
    private readonly copies: CopiesService,
    private readonly items: ManualItemsService,
    private readonly writer: ItemWriter,
    private readonly markdown: MarkdownService,
  ) {
    events.on(CopiesWithdrawn, async (tx, { where }) => {
      for (const { item, ...quote } of await tx.itemQuote.findMany({
        where,
        include: { item: { select: { siteId: true } } },
      }))
        await this.erase(tx, { teamId: quote.teamId, siteId: item.siteId }, quote);
    });
  }

  /** The item is private unless `fields` say otherwise. */
  createItem(scope: SiteScope, quote: Quote, fields: Partial<CreateItemDto>): Promise<ItemDetailDto> {
    const { title, description, ties } = quote;
    return this.db.teamTransaction(scope, async (tx) => {
      const input = { title, description, status: 'proposed' as const, private: true, ...fields };
      // A slug also goes into the audit log, which outlives the item and its site.
      const slug =
        (input.private || quote.isTitlePersonal) && input.title === title ? neutralSlug(newId()) : undefined;
      const item = await this.items.create(scope, { ...input, slug });
      if (ties.length > 0)
        await tx.itemQuote.create({ data: { teamId: scope.teamId, itemId: item.id, ...quote } });
      return item;
    });
  }

  private async erase(tx: Tx, site: SiteRef, quote: Row.ItemQuote): Promise<void> {
    const { teamId, itemId } = quote;
    const before = (await loadItemsById(tx, site, [itemId])).get(itemId);
    if (!before) return;
    // A title that the team has published is the public's name for the item, like that of an idea that others share.
    const keepsTitle =
      before.title === quote.title && !before.private && !quote.isTitlePersonal && !quote.title.includes('@');
    const scrub = scrubberOf(quote, keepsTitle);
    const description = scrub.description(before.description);
    const tasks = await this.markdown.countTasks(teamId, description);
    const after = {
      ...before,
      title: scrub.title(before.title),
      slug: scrub.slug(before.slug),
      description,
      tasks,
    };
    const edit = { before, after, source: before.source, isRemoved: before.removedAt !== null };
    await this.writer.write(tx, site, { actor: { type: 'operator', id: NIL }, via: 'edit' }, [edit]);
    await this.scrubHistory(tx, quote, before.version, scrub);
    await tx.itemQuote.delete({ where: { teamId_itemId: { teamId, itemId } } });
    this.copies.withdraw(tx, site, [itemTextTie(itemId)]);
    await this.events.publish(tx, new ItemQuoteErased(site, quote, before, after));
  }

  /** Afterwards the history reads as if the words had never been there. */
  private async scrubHistory(
    tx: Tx,
    { teamId, itemId }: Row.ItemQuote,
    lastVersion: number,
    scrub: Scrubber,
  ): Promise<void> {
    await tx.roadmapChange.deleteMany({ where: { teamId, itemId, version: { gt: lastVersion } } });
    for (const key of await tx.roadmapChange.findMany({
      where: { teamId, itemId },
      select: { teamId: true, id: true },
    })) {
      const { fields, descriptionBefore, descriptionAfter } = await tx.roadmapChange.findUniqueOrThrow({
        where: rowKey(key),
      });
      const scrubbed = (fields as unknown as FieldChange[]).map(({ field, from, to }) => {
        const clean = (value: unknown) =>
          typeof value === 'string' && (field === 'title' || field === 'slug') ? scrub[field](value) : value;
        return { field, from: clean(from), to: clean(to) };
      });
      await tx.roadmapChange.update({
        where: rowKey(key),
        data: {
          fields: asJson(scrubbed),
          descriptionBefore: descriptionBefore && scrub.description(descriptionBefore),
          descriptionAfter: descriptionAfter && scrub.description(descriptionAfter),
        },
        select: { id: true },
      });
    }
  }
}
