import { summaryOf } from '../../format/roadmap/item.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { itemTextTie } from '../../platform/copies/ties.js';
import { type SiteEvent, SiteEventsRaised } from '../../platform/events/site-events.js';
import { toItemDto } from '../item.dto.js';
import type { Author, ItemChange } from './item-change.js';

/** The events are kept until the transaction commits, so they must not keep the descriptions of a whole import alive. */
export function raiseEvents(
  site: SiteRef,
  author: Author,
  changes: ItemChange[],
  now: Date,
): SiteEventsRaised {
  const kept = changes.map(withSummaryOnly);
  return new SiteEventsRaised(site, () =>
    kept.flatMap((change) => {
      const ties = [itemTextTie(change.itemId)];
      return siteEventsOf(site, author, change, now).map((event) => ({ ...event, ties }));
    }),
  );
}

function withSummaryOnly(change: ItemChange): ItemChange {
  const { before, after } = change;
  // A slice would refer to the whole text, so it is copied.
  const description = Buffer.from(summaryOf(after.description)).toString();
  return { ...change, before: before && { ...before, description: '' }, after: { ...after, description } };
}

/** A status change raises both `updated` and `status_changed`, so that a subscriber to either one receives it. */
function siteEventsOf(
  { siteId }: SiteRef,
  { actor, via }: Author,
  change: ItemChange,
  now: Date,
): SiteEvent[] {
  const { before, after, kind, fields, itemId: id, source, version } = change;
  const times = {
    createdAt: before?.createdAt ?? now,
    updatedAt: now,
    removedAt: change.isRemoved ? now : null,
  };
  const item = toItemDto({
    ...after,
    ...times,
    id,
    siteId,
    source,
    version,
    summary: summaryOf(after.description),
    upvotes: before?.upvotes ?? null,
    upstreamDetails: before?.upstreamDetails ?? null,
    assigneeId: before?.assigneeId ?? null,
    category: before?.category ?? null,
    targetDate: before?.targetDate ?? null,
    importedVotes: after.importedVotes ?? null,
  });
  // A description can be megabytes, so it is named and not sent.
  const description = change.changesDescription ? [{ field: 'description', from: null, to: null }] : [];
  const data = {
    item,
    changes: kind === 'created' ? [] : [...fields, ...description],
    restored: kind === 'restored',
    actor,
    via,
  };

  if (kind !== 'updated')
    return [{ type: kind === 'removed' ? 'roadmap.item.removed' : 'roadmap.item.created', data }];
  const moved = fields.some(({ field }) => field === 'status')
    ? [{ type: 'roadmap.item.status_changed', data } as const]
    : [];
  return [{ type: 'roadmap.item.updated', data }, ...moved];
}
