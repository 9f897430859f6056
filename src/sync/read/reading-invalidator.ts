import { Injectable } from '@nestjs/common';
import { Clock } from '../../platform/clock.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SlugOwnersChanged } from '../../roadmap/items/slug-owners-changed.js';

/**
 * When a manual item frees or takes a slug, this makes the next sync read its reply again. If a slug conflict is
 * open, that sync is due at once.
 */
@Injectable()
export class ReadingInvalidator {
  constructor(
    private readonly clock: Clock,
    events: EventBus,
  ) {
    events.on(SlugOwnersChanged, (tx, event) => this.invalidate(tx, event));
  }

  private async invalidate(tx: Tx, { site }: SlugOwnersChanged): Promise<void> {
    await tx.integration.updateMany({
      where: siteKey(site),
      data: { lastReading: Prisma.DbNull },
    });
    await tx.integration.updateMany({
      where: {
        ...siteKey(site),
        enabled: true,
        consecutiveFailures: 0,
        warnings: { some: { code: 'slug_conflict' } },
      },
      data: { nextSyncAt: this.clock.now() },
    });
  }
}
