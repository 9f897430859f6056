import { Injectable } from '@nestjs/common';
import { insertNotifications, type NotificationSubject } from '../../people/notifications.store.js';
import { lockPeopleShared } from '../../people/people.store.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/database.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { type ItemChange, ItemsChanged } from '../../roadmap/items/item-change.js';
import { VisibilityRequested } from '../../roadmap/items/public-visibility.js';
import { itemSubject, type Subject } from '../subject.js';
import { findFollowedItems, followersOf } from './follows.store.js';

const changesStatus = ({ before, after, isRemoved }: ItemChange) =>
  before !== null && before.status !== after.status && !isRemoved;

/** Tells the followers of an idea or an item what has happened to it. */
@Injectable()
export class FollowerNotifier {
  constructor(
    private readonly clock: Clock,
    private readonly events: EventBus,
  ) {
    events.on(ItemsChanged, (tx, event) => this.aboutStatuses(tx, event));
  }

  /** The caller holds a lock on the site's people. */
  notify(tx: Tx, site: SiteRef, followed: Subject, notification: NotificationSubject): Promise<void> {
    return insertNotifications(tx, site, followersOf(site, followed), notification, this.clock.now());
  }

  /** A change that is made while the item is hidden stays untold, also if the item is shown later. */
  async isVisible(tx: Tx, site: SiteRef): Promise<VisibilityRequested['isVisible']> {
    const request = new VisibilityRequested(site);
    await this.events.publish(tx, request);
    return (item) => request.isPortalEnabled && request.isVisible(item);
  }

  private async aboutStatuses(tx: Tx, { site, changes }: ItemsChanged): Promise<void> {
    const moved = changes.filter(changesStatus);
    if (moved.length === 0) return;
    const followed = await findFollowedItems(
      tx,
      site,
      moved.map(({ itemId }) => itemId),
    );
    if (followed.size === 0) return;
    const isVisible = await this.isVisible(tx, site);
    await lockPeopleShared(tx, site);
    for (const { itemId, after } of moved) {
      if (followed.has(itemId) && isVisible({ ...after, id: itemId }))
        await this.notify(tx, site, itemSubject(itemId), { type: 'status', itemId, status: after.status });
    }
  }
}
