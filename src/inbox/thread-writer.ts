import { Injectable } from '@nestjs/common';
import { insertNotifications, onePerson } from '../people/notifications.store.js';
import { findPerson, type Person, toEventPerson } from '../people/person.js';
import type { Actor, SiteRef } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import type { Row, Tx } from '../platform/database/database.js';
import { toSearchText } from '../platform/database/folded-text.js';
import { advisoryLock, rowKey, siteKey } from '../platform/database/sql.js';
import { EventBus } from '../platform/events/event-bus.js';
import { SiteEventsRaised } from '../platform/events/site-events.js';
import { hashJson } from '../platform/hash.js';
import { conflict } from '../platform/http/problem.js';
import { newId } from '../platform/ids.js';
import { nextVersion } from '../sites/audited-transaction.js';
import { UploadsService } from '../uploads/uploads.service.js';
import { InboxEntriesService } from './entries/inbox-entries.service.js';
import { toFeedbackDto } from './feedback.dto.js';
import { isOpen } from './thread.js';

const MAX_MESSAGES = 500;

export type NewThread = Pick<
  Row.Feedback,
  'title' | 'description' | 'category' | 'email' | 'pageUrl' | 'clientMessageId'
> & {
  browserInfo?: object;
  attachmentIds?: string[];
};

interface NewMessage {
  message: string;
  /** `null` for the thread's person. */
  author: Actor | null;
  visibleToVisitor: boolean;
  clientMessageId?: string | null;
  attachmentIds?: string[];
}

/** The only code that adds threads and messages, so that whoever should hear of one does, wherever it came from. */
@Injectable()
export class ThreadWriter {
  constructor(
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly entries: InboxEntriesService,
    private readonly uploads: UploadsService,
  ) {}

  /** A retry with the same `clientMessageId` gives the thread of the first attempt. */
  async open(
    tx: Tx,
    site: SiteRef,
    person: Person | null,
    { attachmentIds, ...fields }: NewThread,
  ): Promise<{ id: string; isRetry: boolean }> {
    const { title, description, email, category, clientMessageId } = fields;
    const now = this.clock.now();
    // Without a person, nothing but the text tells a retry from a stranger who has chosen the same id.
    const sent = [title, description, email, category].map((value) => value || '');
    const retryKey = !person && clientMessageId ? hashJson([site.siteId, clientMessageId, sent]) : null;
    const sender = { ...siteKey(site), personId: person?.id ?? null, clientMessageId, retryKey };
    if (retryKey) await advisoryLock(tx, `feedback:${retryKey}`);
    const earlier = clientMessageId && (await tx.feedback.findFirst({ where: sender, select: { id: true } }));
    if (earlier) return { id: earlier.id, isRetry: true };

    const thread = await tx.feedback.create({
      data: {
        ...fields,
        ...sender,
        id: newId(),
        status: 'new',
        priority: category === 'bug' ? 'medium' : 'low',
        searchText: toSearchText([title, description, email].join('\n')),
        createdAt: now,
        updatedAt: now,
      },
    });
    if (person) await this.uploads.attach(tx, site, person.id, attachmentIds, { feedbackId: thread.id });
    await this.entries.add(tx, site, { type: 'feedback', personId: thread.personId, feedbackId: thread.id });
    const data = { feedback: toFeedbackDto(thread), person: toEventPerson(person) };
    await this.events.publish(
      tx,
      new SiteEventsRaised(siteKey(site), () => [{ type: 'feedback.created', data }], thread.personId),
    );
    return { id: thread.id, isRetry: false };
  }

  /** The caller holds the shared lock on the site's people, and the thread's lock. */
  async append(
    tx: Tx,
    thread: Row.Feedback,
    { author, attachmentIds, ...content }: NewMessage,
  ): Promise<Row.FeedbackMessage> {
    const now = this.clock.now();
    const own = { teamId: thread.teamId, feedbackId: thread.id };
    if (content.visibleToVisitor && !isOpen(thread))
      throw conflict('thread_closed', `This conversation is ${thread.status}, and takes no more messages.`);
    if ((await tx.feedbackMessage.count({ where: own })) >= MAX_MESSAGES)
      throw conflict('thread_full', `A conversation holds at most ${MAX_MESSAGES} messages. Start another.`);

    const status = author ? ('waiting_for_customer' as const) : ('waiting_for_agent' as const);
    const changed = await tx.feedback.update({
      where: rowKey(thread),
      // A note leaves no trace that the visitor could see.
      data: content.visibleToVisitor ? { status, ...nextVersion(now) } : { version: { increment: 1 } },
    });
    const row = await tx.feedbackMessage.create({
      data: {
        ...own,
        ...content,
        version: changed.version,
        actorType: author?.type,
        actorId: author?.id,
        createdAt: now,
      },
    });
    await this.uploads.attach(tx, thread, author ? null : thread.personId, attachmentIds, {
      feedbackId: thread.id,
      messageId: row.id,
    });
    if (row.visibleToVisitor) await this.announce(tx, changed, row);
    return row;
  }

  private async announce(
    tx: Tx,
    thread: Row.Feedback,
    { id, message, actorType, createdAt }: Row.FeedbackMessage,
  ): Promise<void> {
    const { teamId, personId } = thread;
    const subject = { feedbackId: thread.id, messageId: id };
    if (!actorType) await this.entries.add(tx, thread, { type: 'reply', personId, ...subject });
    else if (personId)
      await insertNotifications(tx, thread, onePerson(personId), { type: 'feedback', ...subject }, createdAt);

    const data = {
      feedback: toFeedbackDto(thread),
      message: { id, message, createdAt },
      author: actorType ? ('team' as const) : ('person' as const),
      person: toEventPerson(personId ? await findPerson(tx, { teamId, id: personId }) : null),
    };
    await this.events.publish(
      tx,
      new SiteEventsRaised(siteKey(thread), () => [{ type: 'feedback.replied', data }], personId),
    );
  }
}
