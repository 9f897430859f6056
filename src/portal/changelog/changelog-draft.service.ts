import { Injectable } from '@nestjs/common';
import { excerptOf } from '../../format/markdown/excerpt.js';
import { Clock } from '../../platform/clock.js';
import { mapInSlices } from '../../platform/concurrency/time-slices.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { type ItemChange, ItemsChanged } from '../../roadmap/items/item-change.js';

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
