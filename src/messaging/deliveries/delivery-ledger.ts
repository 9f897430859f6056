import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { DeliveriesFailed } from '../messaging-events.js';
import { addToDays, addToMessages, type DayChange, type MessageChange } from './counts.store.js';
import { cancelDeliveries, type PendingFilter } from './deliveries.store.js';

export const CANCEL_REASONS = {
  cancelled: 'The message was cancelled.',
  unsubscribed: 'The recipient had unsubscribed or signed out, was blocked, or had no access to the portal.',
  channel_deleted: 'The channel was deleted.',
};

export type CountChange = MessageChange & DayChange;

/** Keeps the figures of messages and days equal to what happens to deliveries, and completes messages. Callers hold the messaging lock. */
@Injectable()
export class DeliveryLedger {
  constructor(
    private readonly clock: Clock,
    private readonly events: EventBus,
  ) {}

  async count(tx: Tx, site: SiteRef, changes: CountChange[]): Promise<void> {
    await addToDays(tx, site, changes);
    for (const id of await addToMessages(tx, site, changes)) await this.complete(tx, site, id);
  }

  /** Cancels the pending deliveries that match. */
  async cancel(
    tx: Tx,
    site: SiteRef,
    filter: PendingFilter,
    code: keyof typeof CANCEL_REASONS,
  ): Promise<void> {
    const changes = await cancelDeliveries(tx, site, filter, { code, message: CANCEL_REASONS[code] });
    for (const id of await addToMessages(tx, site, changes)) await this.complete(tx, site, id);
    if (code === 'channel_deleted')
      await this.events.publish(tx, new DeliveriesFailed(changes.flatMap(({ personal }) => personal)));
  }

  async complete(tx: Tx, site: SiteRef, id: string): Promise<void> {
    const { name, source, total, sent, failed, cancelled, personId } = await tx.message.update({
      where: rowKey({ teamId: site.teamId, id }),
      data: { status: 'completed', finishedAt: this.clock.now() },
    });
    const message = { id, name, source, counts: { total, sent, failed, cancelled } };
    await this.events.publish(
      tx,
      new SiteEventsRaised(siteKey(site), () => [
        { type: 'message.completed', data: { message }, ties: personId ? [personId] : [] },
      ]),
    );
  }
}
