import { Injectable } from '@nestjs/common';
import { InboxEntriesService } from '../../inbox/entries/inbox-entries.service.js';
import { type Person, toEventPerson } from '../../people/person.js';
import type { Actor, SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { invalidField } from '../../platform/http/problem.js';
import { newId } from '../../platform/ids.js';
import { nextVersion } from '../../sites/audited-transaction.js';
import { UploadsService } from '../../uploads/uploads.service.js';
import { FollowerNotifier } from '../follows/follower-notifier.js';
import { followUnlessStopped } from '../follows/follows.store.js';
import { type Subject, subjectKey, subjectOf } from '../subject.js';
import { type CommentDto, type CommentStatus, loadComment, type UpdateCommentDto } from './comment.dto.js';
import { NotificationsOutdated } from '../../people/notifications.store.js';

export interface NewComment {
  body: string;
  status: CommentStatus;
  pinned?: boolean;
  clientMessageId?: string | null;
  attachmentIds?: string[];
}

/** Changes comments for the team and for people alike. Callers hold a lock on the site's people. */
@Injectable()
export class CommentWriter {
  constructor(
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly notifier: FollowerNotifier,
    private readonly entries: InboxEntriesService,
    private readonly uploads: UploadsService,
  ) {}

  async create(
    tx: Tx,
    site: SiteRef,
    subject: Subject,
    author: { person: Person } | { actor: Actor },
    { attachmentIds, ...fields }: NewComment,
  ): Promise<CommentDto> {
    const now = this.clock.now();
    const person = 'person' in author ? author.person : null;
    const actor = 'actor' in author ? author.actor : null;
    const personId = person?.id ?? null;
    if (fields.pinned) await makeRoomForPin(tx, subject, fields.status);
    const row = await tx.comment.create({
      data: {
        ...siteKey(site),
        ...subjectKey(subject),
        ...fields,
        id: newId(),
        personId,
        actorType: actor?.type,
        actorId: actor?.id,
        createdAt: now,
        updatedAt: now,
      },
    });
    await this.uploads.attach(tx, site, personId, attachmentIds, { commentId: row.id });
    if (personId) {
      await followUnlessStopped(tx, site, subject, personId, now);
      await this.entries.add(tx, site, { type: 'comment', personId, commentId: row.id });
    }
    await this.tellFollowers(tx, row);
    const comment = await loadComment(tx, site, row.id);
    if (row.status === 'internal') return comment;
    const data = { comment, person: toEventPerson(person) };

    await this.events.publish(
      tx,
      new SiteEventsRaised(siteKey(site), () => [{ type: 'comment.created', data }]),
    );
    return comment;
  }

  async update(tx: Tx, before: Row.Comment, changes: UpdateCommentDto): Promise<void> {
    const now = this.clock.now();
    const { status = before.status, body = before.body } = changes;
    if (changes.pinned) await makeRoomForPin(tx, subjectOf(before), status);
    const pinned = status === 'published' && (changes.pinned ?? before.pinned);
    const editedAt = body === before.body ? undefined : now;
    const after = await tx.comment.update({
      where: rowKey(before),
      data: { body, status, pinned, editedAt, ...nextVersion(now) },
    });
    if (editedAt || status !== before.status) await this.recallNotifications(tx, before);
    if (status !== before.status && (await tx.notification.count({ where: { commentId: before.id } })) === 0)
      await this.tellFollowers(tx, after);
  }

  async delete(tx: Tx, comment: Row.Comment): Promise<void> {
    await this.recallNotifications(tx, comment);
    await tx.comment.delete({ where: rowKey(comment) });
  }

  /** Followers are told only of the team's comments. */
  private async recallNotifications(tx: Tx, comment: Row.Comment): Promise<void> {
    if (comment.actorType)
      await this.events.publish(tx, new NotificationsOutdated(comment, { commentId: comment.id }));
  }

  private async tellFollowers(tx: Tx, comment: Row.Comment): Promise<void> {
    if (comment.actorType && comment.status === 'published')
      await this.notifier.notify(tx, comment, subjectOf(comment), { type: 'comment', commentId: comment.id });
  }
}

/** Only the team pins, and it holds the site's lock meanwhile, so a subject never has two pinned comments. */
async function makeRoomForPin(tx: Tx, subject: Subject, status: CommentStatus): Promise<void> {
  if (status !== 'published') throw invalidField('pinned', 'pinned is only for a published comment');
  await tx.comment.updateMany({
    where: { ...subjectKey(subject), pinned: true },
    data: { pinned: false, version: { increment: 1 } },
  });
}
