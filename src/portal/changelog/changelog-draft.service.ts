import { Injectable } from '@nestjs/common';
import { excerptOf } from '../../format/markdown/excerpt.js';
import { Clock } from '../../platform/clock.js';
import { mapInSlices } from '../../platform/concurrency/time-slices.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { type ItemChange, ItemsChanged } from '../../roadmap/items/item-change.js';
import { ItemQuoteErased } from '../../roadmap/quotes/item-quotes.service.js';
import { nextVersion } from '../../sites/audited-transaction.js';

/**
 * Only a change to `completed` counts. Items that are created as completed, as hundreds are in a first sync, get no
 * draft.
 */
const completes = ({ before, after, isRemoved }: ItemChange) =>
  before !== null && before.status !== 'completed' && after.status === 'completed' && !isRemoved;

/** Drafts a changelog entry for each item that becomes completed, unless it has one. */
@Injectable()
export class ChangelogDraftService {
  constructor(
    private readonly clock: Clock,
    events: EventBus,
  ) {
    events.on(ItemsChanged, (tx, event) => this.draft(tx, event));
    events.on(ItemQuoteErased, (tx, event) => this.redraft(tx, event));
  }

  /** Changes only a title or a summary that is still as it was drafted. */
  private async redraft(tx: Tx, { site, quote, before, after }: ItemQuoteErased): Promise<void> {
    const ofItem = { teamId: site.teamId, itemId: before.id };
    const next = nextVersion(this.clock.now());
    if (after.title !== quote.title)
      await tx.changelogEntry.updateMany({
        where: { ...ofItem, title: quote.title },
        data: { title: after.title, ...next },
      });
    await tx.changelogEntry.updateMany({
      where: {
        ...ofItem,
        summary: {
          in: [quote.description, before.description].map((text) => excerptOf(text)).filter(Boolean),
        },
      },
      data: { summary: excerptOf(after.description), ...next },
    });
  }

  private async draft(tx: Tx, { site, changes }: ItemsChanged): Promise<void> {
    const completed = changes.filter(completes);
    if (completed.length === 0) return;
    const written = await tx.changelogEntry.findMany({
      where: { teamId: site.teamId, itemId: { in: completed.map(({ itemId }) => itemId) } },
      select: { itemId: true },
    });
    const hasEntry = new Set(written.map(({ itemId }) => itemId));
    const now = this.clock.now();
    await tx.changelogEntry.createMany({
      data: await mapInSlices(
        completed.filter(({ itemId }) => !hasEntry.has(itemId)),
        ({ itemId, after }) => ({
          ...siteKey(site),
          itemId,
          title: after.title,
          summary: excerptOf(after.description),
          createdAt: now,
          updatedAt: now,
        }),
      ),
    });
  }
}
