import { Injectable } from '@nestjs/common';
import { ChatOutbox } from '../messaging/deliveries/chat-outbox.js';
import { Clock } from '../platform/clock.js';
import type { Row, Tx } from '../platform/database/database.js';
import { rowKey } from '../platform/database/sql.js';
import { touchThread } from './thread.js';
import { CopiesService } from '../platform/copies/copies.service.js';

/** Edits and deletes messages. Callers hold the shared lock on the site's people and the thread's lock, and check who may. */
@Injectable()
export class MessageEditor {
  constructor(
    private readonly clock: Clock,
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
    return tx.feedbackMessage.update({ where: rowKey(row), data: { message, editedAt: this.clock.now() } });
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
    await tx.notification.deleteMany({ where });
    this.copies.withdraw(tx, thread, [row.id]);
    await this.chats.cancel(tx, thread, row.deliveryIds);
  }
}
