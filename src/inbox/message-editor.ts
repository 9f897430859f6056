import { Injectable } from '@nestjs/common';
import { ChatOutbox } from '../messaging/deliveries/chat-outbox.js';
import { Clock } from '../platform/clock.js';
import type { Row, Tx } from '../platform/database/database.js';
import { rowKey } from '../platform/database/sql.js';
import { touchThread } from './thread.js';
import { CopiesService } from '../platform/copies/copies.service.js';
import { NotificationsOutdated } from '../people/notifications.store.js';
import { EventBus } from '../platform/events/event-bus.js';

/** Edits and deletes messages. Callers hold the shared lock on the site's people and the thread's lock, and check who may. */
@Injectable()
export class MessageEditor {
  constructor(
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly chats: ChatOutbox,
    private readonly copies: CopiesService,
  ) {}

  async edit(
    tx: Tx,
    thread: Row.Feedback,
    row: Row.FeedbackMessage,
    message: string,
  ): Promise<Row.FeedbackMessage> {
    if (message === row.message) return row;
    await touchThread(tx, thread);
    const { deviceId, personId } = thread;
    const device = deviceId && personId && (await tx.device.findFirst({ where: { id: deviceId, personId } }));
    const deliveryIds = device
      ? await this.chats.rewrite(tx, 'helpdesk', device, row.deliveryIds, message)
      : undefined;
    await this.events.publish(
      tx,
      new NotificationsOutdated(thread, { feedbackId: thread.id, messageId: row.id }),
    );
    return tx.feedbackMessage.update({
      where: rowKey(row),
      data: { message, deliveryIds, editedAt: this.clock.now() },
    });
  }

  /** It also takes back every copy that Copper still holds, because a message is often deleted for what it reveals. */
  async delete(tx: Tx, thread: Row.Feedback, row: Row.FeedbackMessage): Promise<void> {
    const where = { teamId: thread.teamId, feedbackId: thread.id, messageId: row.id };
    await touchThread(tx, thread);
    await tx.feedbackMessage.update({
      where: rowKey(row),
      data: { message: '', deletedAt: this.clock.now() },
    });
    await tx.upload.deleteMany({ where });
    await tx.chatFile.deleteMany({ where });
    await tx.inboxEntry.deleteMany({ where });
    await this.events.publish(
      tx,
      new NotificationsOutdated(thread, { feedbackId: thread.id, messageId: row.id }),
    );
    await tx.notification.deleteMany({ where });
    this.copies.withdraw(tx, thread, [row.id]);
    await this.chats.cancel(tx, thread, row.deliveryIds);
  }
}
