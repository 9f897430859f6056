import { Injectable } from '@nestjs/common';
import { ChatOutbox } from '../messaging/deliveries/chat-outbox.js';
import { insertNotifications, onePerson } from '../people/notifications.store.js';
import { type EventPerson, findPerson, getPerson, toEventPerson } from '../people/person.js';
import type { Row, Tx } from '../platform/database/database.js';
import { rowKey, siteKey } from '../platform/database/sql.js';
import { EventBus } from '../platform/events/event-bus.js';
import { type SiteEvent, SiteEventsRaised } from '../platform/events/site-events.js';
import { type Translator, translatorFor } from '../platform/i18n/translator.js';
import { InboxEntriesService } from './entries/inbox-entries.service.js';
import { type FeedbackDto, toFeedbackDto } from './feedback.dto.js';
import { loadHelpdeskSettings } from './helpdesk/helpdesk-settings.dto.js';
import type { Target } from './helpdesk/target-names.js';
import { authorTiesOf, isOpen } from './thread.js';

type ThreadEventData = { feedback: FeedbackDto; person: EventPerson | null };

/** Tells the team, the person and the site's webhooks what has happened in a thread. */
@Injectable()
export class ThreadAnnouncer {
  constructor(
    private readonly events: EventBus,
    private readonly entries: InboxEntriesService,
    private readonly chats: ChatOutbox,
  ) {}

  async opened(tx: Tx, thread: Row.Feedback): Promise<void> {
    await this.entries.add(tx, thread, {
      type: 'feedback',
      personId: thread.personId,
      feedbackId: thread.id,
    });
    await this.raise(tx, thread, (data) => [
      { type: 'ticket.created', data },
      { type: 'feedback.created', data },
    ]);
  }

  async replied(tx: Tx, thread: Row.Feedback, row: Row.FeedbackMessage, uploadIds: string[]): Promise<void> {
    const { personId, deviceId } = thread;
    const { id, message, actorType, createdAt } = row;
    const subject = { feedbackId: thread.id, messageId: id };
    if (!actorType) await this.entries.add(tx, thread, { type: 'reply', personId, ...subject });
    else if (deviceId) {
      row.deliveryIds = await this.sendToChat(tx, thread, () => message, uploadIds);
      await tx.feedbackMessage.update({ where: rowKey(row), data: { deliveryIds: row.deliveryIds } });
    } else if (personId)
      await insertNotifications(tx, thread, onePerson(personId), { type: 'feedback', ...subject }, createdAt);

    await this.raise(tx, thread, (common) => {
      const data = {
        ...common,
        message: { id, message, createdAt },
        author: actorType ? ('team' as const) : ('person' as const),
      };
      return [
        { type: 'ticket.replied', data },
        { type: 'feedback.replied', data },
      ];
    });
  }

  async changed(tx: Tx, before: Row.Feedback, after: Row.Feedback): Promise<void> {
    const isClosed = isOpen(before) && !isOpen(after);
    if (isClosed) await this.sendToChat(tx, after, (t) => t('helpdesk.closed', { number: after.number }));
    if (before.status !== after.status)
      await this.raise(tx, after, (common) => {
        const data = { ...common, previousStatus: before.status };
        return [
          { type: 'ticket.status_changed', data },
          ...(isClosed ? [{ type: 'ticket.closed' as const, data }] : []),
        ];
      });
    if (before.assigneeId !== after.assigneeId)
      await this.raise(tx, after, (common) => [
        { type: 'ticket.assigned', data: { ...common, previousAssigneeId: before.assigneeId } },
      ]);
  }

  breached(tx: Tx, thread: Row.Feedback, target: Target): Promise<void> {
    return this.raise(tx, thread, (common) => [{ type: 'ticket.breached', data: { ...common, target } }]);
  }

  /** Gives the ids of the deliveries. There are none if the thread has no chat, or if that has passed to someone else. */
  async sendToChat(
    tx: Tx,
    thread: Row.Feedback,
    textOf: (t: Translator) => string,
    uploadIds?: string[],
  ): Promise<string[]> {
    const { deviceId, personId } = thread;
    const device = deviceId && personId && (await tx.device.findFirst({ where: { id: deviceId, personId } }));
    if (!device) return [];
    const { language } = await getPerson(tx, thread, personId);
    return this.chats.add(tx, 'helpdesk', device, textOf(translatorFor(language)), uploadIds);
  }

  /** The events named `ticket.*` are only for sites whose helpdesk is on. */
  private async raise(
    tx: Tx,
    thread: Row.Feedback,
    eventsOf: (data: ThreadEventData) => SiteEvent[],
  ): Promise<void> {
    const { teamId, personId } = thread;
    const { enabled } = await loadHelpdeskSettings(tx, thread);
    const person = toEventPerson(personId ? await findPerson(tx, { teamId, id: personId }) : null);
    const events = () =>
      eventsOf({ feedback: toFeedbackDto(thread), person })
        .filter(({ type }) => enabled || !type.startsWith('ticket.'))
        .map((event) => ({ ...event, ties: authorTiesOf(thread) }));
    await this.events.publish(tx, new SiteEventsRaised(siteKey(thread), events));
  }
}
