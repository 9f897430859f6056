import { Injectable } from '@nestjs/common';
import { DeliveryLedger } from '../../messaging/deliveries/delivery-ledger.js';
import { DeliveriesCancelled, DeliveriesFailed } from '../../messaging/messaging-events.js';
import { lockMessaging } from '../../messaging/messaging-transaction.js';
import {
  lockNotifications,
  NotificationsOutdated,
  mailNotificationsInstead,
  markNotificationsUnsent,
  sendNotificationsAgain,
} from '../../people/notifications.store.js';
import { Clock } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/database.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { MailFinished } from '../../platform/mail/mail.js';
import { MailService } from '../../platform/mail/mail.service.js';

const NO_DEVICE = 'It could not be delivered to any of their devices.';

/** Follows notifications once they are in a mail or a delivery: it records the result, and takes back what is outdated. */
@Injectable()
export class NotificationTracker {
  constructor(
    private readonly clock: Clock,
    private readonly mailer: MailService,
    private readonly ledger: DeliveryLedger,
    events: EventBus,
  ) {
    events.on(MailFinished, (tx, { mail, error }) =>
      tx.notification.updateMany({
        where: { mailId: mail.id },
        data: { mailId: null, mailedAt: error === null ? clock.now() : null, sendError: error },
      }),
    );
    events.on(DeliveriesFailed, (tx, { deliveries }) =>
      mailNotificationsInstead(tx, deliveries, NO_DEVICE, clock.now()),
    );
    events.on(DeliveriesCancelled, (tx, { deliveries, reason }) =>
      markNotificationsUnsent(tx, deliveries, reason),
    );
    events.on(NotificationsOutdated, (tx, outdated) => this.recall(tx, outdated));
  }

  /** All that shared the mail or the delivery become due again, so that the others are not lost. */
  private async recall(tx: Tx, outdated: NotificationsOutdated): Promise<void> {
    await lockMessaging(tx, outdated.site);
    const rows = await lockNotifications(tx, outdated);
    if (rows.length === 0) return;
    const recalled = new Set([
      ...(await this.mailer.recall(
        tx,
        rows.flatMap(({ mailId }) => mailId ?? []),
      )),
      ...(await this.ledger.recall(
        tx,
        outdated.site,
        rows.flatMap(({ deliveryId }) => deliveryId ?? []),
      )),
    ]);
    const sends = rows
      .map(({ personId, mailId, deliveryId }) => ({ personId, id: mailId ?? deliveryId ?? '' }))
      .filter(({ id }) => recalled.has(id));
    await sendNotificationsAgain(tx, sends, this.clock.now());
  }
}
