import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { DeliveriesCancelled, DeliveriesFailed } from '../messaging-events.js';
import {
  addToDays,
  addToMessages,
  CountedMessage,
  type DayChange,
  type MessageChange,
} from './counts.store.js';
import { cancelDeliveries, lockWaitingDeliveries, type PendingFilter } from './deliveries.store.js';

export const CANCEL_REASONS = {
  cancelled: 'The message was cancelled.',
  unsubscribed: 'The recipient had unsubscribed or signed out, was blocked, or had no access to the portal.',
  channel_deleted: 'The channel was deleted.',
};

const OUTDATED = 'What it quoted was changed or removed before it went out.';

/** They answer something that a person has done, and are not sent to be clicked. So a site's click rate leaves them out. */
export const UNRATED_SOURCES: Array<Row.Message['source']> = ['welcome', 'goodbye', 'helpdesk', 'form'];

export type CountChange = MessageChange & DayChange;

/** Keeps the figures of messages and days equal to what happens to deliveries, and completes messages. Callers hold the messaging lock. */
@Injectable()
export class DeliveryLedger {
  constructor(
    private readonly clock: Clock,
    private readonly events: EventBus,
  ) {}

  async count(tx: Tx, site: SiteRef, changes: CountChange[]): Promise<void> {
    const messages = await this.addToMessages(tx, site, changes);
    const unratedIds = messages.filter(({ source }) => UNRATED_SOURCES.includes(source)).map(({ id }) => id);
    const withUnrated = (change: CountChange) =>
      unratedIds.includes(change.messageId)
        ? { ...change, unratedSent: change.sent, unratedClicked: change.clicked }
        : change;
    await addToDays(tx, site, changes.map(withUnrated));
  }

  /** Cancels the pending deliveries that match. */
  async cancel(
    tx: Tx,
    site: SiteRef,
    filter: PendingFilter,
    code: keyof typeof CANCEL_REASONS,
  ): Promise<void> {
    const changes = await cancelDeliveries(tx, site, filter, { code, message: CANCEL_REASONS[code] });
    await this.addToMessages(tx, site, changes);
    const personal = changes.flatMap((change) => change.personal);
    if (personal.length === 0) return;
    await this.events.publish(
      tx,
      code === 'channel_deleted'
        ? new DeliveriesFailed(personal)
        : new DeliveriesCancelled(personal, CANCEL_REASONS[code]),
    );
  }

  /** Cancels those of the deliveries that cannot have gone out yet, and gives their ids. */
  async recall(tx: Tx, site: SiteRef, deliveryIds: string[]): Promise<string[]> {
    const waiting = await lockWaitingDeliveries(tx, deliveryIds);
    const ids = waiting.filter(({ hasBegun }) => !hasBegun).map(({ id }) => id);
    await this.addToMessages(
      tx,
      site,
      await cancelDeliveries(tx, site, { ids }, { code: 'outdated', message: OUTDATED }),
    );
    return ids;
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

  private async addToMessages(tx: Tx, site: SiteRef, changes: MessageChange[]): Promise<CountedMessage[]> {
    const messages = await addToMessages(tx, site, changes);
    for (const { id, isFinished } of messages) if (isFinished) await this.complete(tx, site, id);
    return messages;
  }
}
