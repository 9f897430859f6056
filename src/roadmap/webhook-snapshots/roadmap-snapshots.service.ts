import { Injectable } from '@nestjs/common';
import { STATUSES } from '../../format/roadmap/item.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { newId } from '../../platform/ids.js';
import { AuditedTransaction } from '../../sites/audited-transaction.js';
import { ItemFilters } from '../browse/item-filters.js';
import { ItemListService } from '../browse/item-list.service.js';
import { OverviewService } from '../browse/overview.service.js';
import { UpstreamService } from '../upstream/upstream.service.js';
import { SendSnapshotDto, SentSnapshotDto } from './roadmap-snapshot.dto.js';
import { itemTextTie } from '../../platform/copies/ties.js';

/** Receivers commonly refuse bodies of more than a megabyte, and a site can have 5,000 items. */
const ITEMS_PER_PART = 100;

/** Sends a site's items, as they are now, to the webhooks that have subscribed to that. */
@Injectable()
export class RoadmapSnapshotsService {
  constructor(
    private readonly audited: AuditedTransaction,
    private readonly events: EventBus,
    private readonly items: ItemListService,
    private readonly overview: OverviewService,
    private readonly upstream: UpstreamService,
  ) {}

  send(
    scope: SiteScope,
    { status, sourceStatus, includeCompleted, sort }: SendSnapshotDto,
  ): Promise<SentSnapshotDto> {
    const type = status || sourceStatus ? 'roadmap.status.snapshot' : 'roadmap.aggregate.snapshot';
    const statuses = status ? [status] : STATUSES.filter((each) => includeCompleted || each !== 'completed');
    const filters: ItemFilters = {
      status: statuses,
      sourceStatus: sourceStatus ? [sourceStatus] : undefined,
      removed: 'false',
    };
    // The site's lock keeps the items still, so that the parts agree with each other and with the totals.
    return this.audited.run(scope, async ({ tx, audit }) => {
      const { items, byStatus, byCategory } = await this.overview.summary(scope, filters, tx);
      const snapshot = {
        snapshotId: newId(),
        status: status ?? null,
        sourceStatus: sourceStatus ?? null,
        organization: (await this.upstream.find(scope, tx))?.organization ?? null,
        totals: { items, byStatus: byStatus.filter((tally) => statuses.includes(tally.status)), byCategory },
        parts: Math.max(1, Math.ceil(items / ITEMS_PER_PART)),
      };
      let cursor: string | undefined;
      for (let part = 1; part <= snapshot.parts; part += 1) {
        const page = await this.items.list(scope, { ...filters, sort, cursor, limit: ITEMS_PER_PART }, tx);
        cursor = page.nextCursor ?? undefined;
        const data = { ...snapshot, part, items: page.data };
        await this.events.publish(
          tx,
          new SiteEventsRaised(scope, () => [
            { type, data, ties: data.items.map(({ id }) => itemTextTie(id)) },
          ]),
        );
      }
      await audit('roadmap.snapshot_sent', scope.siteId, { event: type, items });
      const webhooks = await tx.webhook.count({
        where: {
          teamId: scope.teamId,
          enabled: true,
          events: { has: type },
          OR: [{ siteId: null }, { siteId: scope.siteId }],
        },
      });
      return { id: snapshot.snapshotId, event: type, items, parts: snapshot.parts, webhooks };
    });
  }
}
