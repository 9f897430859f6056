import { Injectable } from '@nestjs/common';
import type { Person } from '../people/person.js';
import type { Actor, SiteRef } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import type { Row, Tx } from '../platform/database/database.js';
import { toSearchText } from '../platform/database/folded-text.js';
import { advisoryLock, rowKey, siteKey } from '../platform/database/sql.js';
import { hashJson } from '../platform/hash.js';
import { conflict } from '../platform/http/problem.js';
import { newId } from '../platform/ids.js';
import { nextVersion } from '../sites/audited-transaction.js';
import { UploadsService } from '../uploads/uploads.service.js';
import { dueTimesOf } from './helpdesk/due-times.js';
import { takeTicketNumber } from './helpdesk/helpdesk.store.js';
import { nextBreachOf, type Timing } from './helpdesk/targets.js';
import { ThreadAnnouncer } from './thread-announcer.js';
import { isOpen, touchThread } from './thread.js';
import { CopiesService } from '../platform/copies/copies.service.js';

export const MAX_MESSAGES = 500;

interface Attachments {
  attachmentIds?: string[];
  /** The team passes on what the person has said, so the attachments are the team's uploads. */
  isRelayed?: boolean;
}

export type NewThread = Pick<Row.Feedback, 'title' | 'description' | 'category'> &
  Partial<
    Pick<
      Row.Feedback,
      'email' | 'pageUrl' | 'clientMessageId' | 'source' | 'deviceId' | 'submissionId' | 'typeId' | 'priority'
    >
  > & {
    browserInfo?: object;
  } & Attachments;

interface NewMessage extends Attachments {
  message: string;
  /** `null` for the thread's person. */
  author: Actor | null;
  visibleToVisitor: boolean;
  clientMessageId?: string | null;
}

export type ThreadChanges = Partial<
  Pick<Row.Feedback, 'status' | 'priority' | 'category' | 'assigneeId' | 'itemId' | 'typeId' | 'spam'>
>;

/** The only code that adds to threads and sorts them, so that targets follow, and whoever should hear of it does. */
@Injectable()
export class ThreadWriter {
  constructor(
    private readonly clock: Clock,
    private readonly announcer: ThreadAnnouncer,
    private readonly uploads: UploadsService,
    private readonly copies: CopiesService,
  ) {}

  /** A retry with the same `clientMessageId` gives the thread of the first attempt. */
  async open(
    tx: Tx,
    site: SiteRef,
    person: Person | null,
    { attachmentIds, isRelayed, ...fields }: NewThread,
  ): Promise<Row.Feedback & { isRetry: boolean }> {
    const { title, description, email, category, clientMessageId = null } = fields;
    const { typeId = null, source = 'portal' } = fields;
    const now = this.clock.now();
    // Without a person, nothing but the text tells a retry from a stranger who has chosen the same id.
    const sent = [title, description, email, category].map((value) => value || '');
    const retryKey = !person && clientMessageId ? hashJson([site.siteId, clientMessageId, sent]) : null;
    const sender = { ...siteKey(site), personId: person?.id ?? null, clientMessageId, retryKey };
    if (retryKey) await advisoryLock(tx, `feedback:${retryKey}`);
    const earlier = clientMessageId && (await tx.feedback.findFirst({ where: sender }));
    if (earlier) return { ...earlier, isRetry: true };

    const dueTimes = await dueTimesOf(tx, { ...siteKey(site), typeId, source, createdAt: now });
    const timing = {
      ...dueTimes,
      status: 'new' as const,
      firstRespondedAt: null,
      resolvedAt: null,
      reportedBreaches: [],
    };
    const thread = await tx.feedback.create({
      data: {
        ...fields,
        ...sender,
        ...timing,
        id: newId(),
        number: await takeTicketNumber(tx, site),
        breachAt: nextBreachOf(timing),
        priority: fields.priority ?? (category === 'bug' ? 'medium' : 'low'),
        searchText: toSearchText([title, description, email].join('\n')),
        createdAt: now,
        updatedAt: now,
      },
    });
    const uploaderId = isRelayed ? null : person?.id;
    if (uploaderId !== undefined)
      await this.uploads.attach(tx, site, uploaderId, attachmentIds, { feedbackId: thread.id });
    await this.announcer.opened(tx, thread);
    return { ...thread, isRetry: false };
  }

  /** The caller holds the shared lock on the site's people, and the thread's lock. */
  async append(
    tx: Tx,
    thread: Row.Feedback,
    { author, attachmentIds, isRelayed, ...content }: NewMessage,
  ): Promise<Row.FeedbackMessage> {
    const now = this.clock.now();
    const own = { teamId: thread.teamId, feedbackId: thread.id };
    if (content.visibleToVisitor && !isOpen(thread))
      throw conflict('thread_closed', `This conversation is ${thread.status}, and takes no more messages.`);
    if ((await tx.feedbackMessage.count({ where: own })) >= MAX_MESSAGES)
      throw conflict('thread_full', `A conversation holds at most ${MAX_MESSAGES} messages. Start another.`);

    const turn = author
      ? { status: 'waiting_for_customer' as const, firstRespondedAt: thread.firstRespondedAt ?? now }
      : { status: 'waiting_for_agent' as const };
    // A note leaves no trace that the visitor could see.
    const changed = content.visibleToVisitor
      ? await this.save(tx, thread, turn)
      : await touchThread(tx, thread);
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
    await this.uploads.attach(tx, thread, author || isRelayed ? null : thread.personId, attachmentIds, {
      feedbackId: thread.id,
      messageId: row.id,
    });
    if (!row.visibleToVisitor) return row;
    await this.announcer.replied(tx, changed, row, [...new Set(attachmentIds)]);
    await this.announcer.changed(tx, thread, changed);
    return row;
  }

  /** The caller holds the same locks as for `append`. */
  async update(tx: Tx, before: Row.Feedback, changes: ThreadChanges): Promise<Row.Feedback> {
    const { status = before.status, typeId = before.typeId } = changes;
    const resolvedAt = isOpen({ status }) ? null : isOpen(before) ? this.clock.now() : before.resolvedAt;
    const dueTimes = typeId !== before.typeId && (await dueTimesOf(tx, { ...before, typeId }));
    const spam = !isOpen({ status }) && (changes.spam ?? before.spam);
    const after = await this.save(tx, before, { ...changes, status, resolvedAt, spam, ...dueTimes });
    await this.announcer.changed(tx, before, after);
    return after;
  }

  /** It also takes back the copies that Copper still holds. */
  async delete(tx: Tx, site: SiteRef, ids: string[]): Promise<void> {
    await tx.feedback.deleteMany({ where: { ...siteKey(site), id: { in: ids } } });
    this.copies.withdraw(tx, site, ids);
  }

  private async save(
    tx: Tx,
    before: Row.Feedback,
    data: ThreadChanges & Partial<Omit<Timing, 'reportedBreaches'>>,
  ): Promise<Row.Feedback> {
    const now = this.clock.now();
    const timing = { ...before, ...data };
    // A breach that has happened stays due until it is reported, even if the answer comes just before that.
    const breachAt = before.breachAt && before.breachAt <= now ? before.breachAt : nextBreachOf(timing);
    return tx.feedback.update({ where: rowKey(before), data: { ...data, breachAt, ...nextVersion(now) } });
  }
}
