import { Injectable } from '@nestjs/common';
import { InboxEntriesService } from '../inbox/entries/inbox-entries.service.js';
import { ActivityService } from '../people/activity/activity.service.js';
import { PersonErasing } from '../people/person-removal.service.js';
import { type Person, toEventPerson, WITHOUT_SEARCH_COLUMNS } from '../people/person.js';
import type { SiteRef } from '../platform/access/scope.js';
import { CleanupService } from '../platform/cleanup/cleanup.service.js';
import { addMs, Clock, DAY } from '../platform/clock.js';
import { Database, type Tx } from '../platform/database/database.js';
import { toTrigramSearchColumns } from '../platform/database/folded-text.js';
import { rowKey, siteKey } from '../platform/database/sql.js';
import { EventBus } from '../platform/events/event-bus.js';
import { SiteEventsRaised } from '../platform/events/site-events.js';
import { newId } from '../platform/ids.js';
import { loadItemsById } from '../roadmap/items/items.store.js';
import { UploadsService } from '../uploads/uploads.service.js';
import { FollowerNotifier } from './follows/follower-notifier.js';
import { followUnlessStopped, moveFollows } from './follows/follows.store.js';
import { hasOtherParticipants, type Idea, type IdeaChanges, isPublicAs, updateIdea } from './idea.js';
import { IDEA_ACTIVITY, type IdeaRow, loadIdea, toIdeaDto } from './ideas.store.js';
import { ideaSubject, type Subject, subjectKey } from './subject.js';
import { lockVotes, moveVotes, recountVotes } from './votes/votes.store.js';
import { VotingService } from './votes/voting.service.js';
import { CopiesService } from '../platform/copies/copies.service.js';

const SPAM_RETENTION = 30 * DAY;

export type NewIdea = Pick<Idea, 'title' | 'description' | 'status'> &
  Partial<Pick<Idea, 'tags' | 'clientMessageId'>> & { attachmentIds?: string[] };

/** Changes ideas for the team and for people alike. Callers hold a lock on the site's people. */
@Injectable()
export class IdeaWriter {
  constructor(
    db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly voting: VotingService,
    private readonly notifier: FollowerNotifier,
    private readonly entries: InboxEntriesService,
    private readonly uploads: UploadsService,
    private readonly copies: CopiesService,
    activity: ActivityService,
    cleanup: CleanupService,
  ) {
    activity.register(...IDEA_ACTIVITY);
    events.on(PersonErasing, (tx, { person }) => this.keepSharedIdeas(tx, person));
    cleanup.register('spam', async (now) => {
      const where = { status: 'spam', updatedAt: { lt: addMs(now, -SPAM_RETENTION) } } as const;
      return (await db.idea.deleteMany({ where })).count + (await db.comment.deleteMany({ where })).count;
    });
  }

  /** `author` votes for it and follows it. The team needs no inbox entry for an idea that it has written down itself. */
  async create(
    tx: Tx,
    site: SiteRef,
    author: Person | null,
    writer: 'person' | 'team',
    { attachmentIds, ...fields }: NewIdea,
  ): Promise<IdeaRow> {
    const now = this.clock.now();
    const id = newId();
    const personId = author?.id ?? null;
    await tx.idea.create({
      data: {
        ...siteKey(site),
        ...fields,
        ...toTrigramSearchColumns(fields.title, fields.description),
        id,
        personId,
        isPublic: isPublicAs(fields.status),
        createdAt: now,
        updatedAt: now,
      },
      select: { id: true },
    });
    await this.uploads.attach(tx, site, writer === 'person' ? personId : null, attachmentIds, { ideaId: id });
    if (personId) {
      await this.voting.cast(tx, site, ideaSubject(id), personId, () => 'up');
      await followUnlessStopped(tx, site, ideaSubject(id), personId, now);
    }
    if (writer === 'person') await this.entries.add(tx, site, { type: 'idea', personId, ideaId: id });
    const row = await loadIdea(tx, site, id, author?.id);
    const data = { idea: toIdeaDto(row), person: toEventPerson(author) };
    await this.events.publish(
      tx,
      new SiteEventsRaised(siteKey(site), () => [{ type: 'idea.created', data }]),
    );
    return row;
  }

  async update(tx: Tx, before: Idea, changes: IdeaChanges): Promise<void> {
    const after = await updateIdea(tx, before, changes, this.clock.now());
    const { id, status } = after;
    if (status === before.status) return;
    // A declined idea that is not public is told only to its author, who alone can see it.
    if (status === 'open' || status === 'declined')
      await this.notifier.notify(tx, after, ideaSubject(id), { type: 'status', ideaId: id, status });
    const data = { idea: toIdeaDto(await loadIdea(tx, after, id)), previousStatus: before.status };
    await this.events.publish(
      tx,
      new SiteEventsRaised(siteKey(after), () => [{ type: 'idea.status_changed', data }]),
    );
  }

  async delete(tx: Tx, idea: Idea): Promise<void> {
    await tx.idea.delete({ where: rowKey(idea), select: { id: true } });
    this.copies.withdraw(tx, idea, [idea.id]);
  }

  /** Moves the idea's votes, followers and comments to `target`. The caller holds the exclusive lock. */
  async merge(tx: Tx, idea: Idea, target: Subject): Promise<void> {
    const now = this.clock.now();
    const { teamId, id } = idea;
    const into = {
      mergedIntoIdeaId: target.kind === 'idea' ? target.id : null,
      mergedIntoItemId: target.kind === 'item' ? target.id : null,
    };
    if (target.kind === 'item') await this.announcePlanned(tx, idea, target.id);

    await lockVotes(tx, idea, target);
    await moveFollows(tx, idea, id, target);
    await moveVotes(tx, idea, id, target);
    await recountVotes(tx, idea, 'idea', [id], now);
    await recountVotes(tx, idea, target.kind, [target.id], now);

    // Only its author could read them so far.
    if (!idea.isPublic)
      await tx.comment.updateMany({
        where: { ideaId: id, status: 'published' },
        data: { status: 'pending', pinned: false },
      });
    if ((await tx.comment.count({ where: { ...subjectKey(target), pinned: true } })) > 0)
      await tx.comment.updateMany({ where: { ideaId: id, pinned: true }, data: { pinned: false } });
    await tx.comment.updateMany({
      where: { ideaId: id },
      data: { ideaId: null, ...subjectKey(target), version: { increment: 1 } },
    });
    await tx.idea.updateMany({ where: { teamId, mergedIntoIdeaId: id }, data: into });
    await this.update(tx, idea, { status: 'merged', ...into });
  }

  private async announcePlanned(tx: Tx, idea: Idea, itemId: string): Promise<void> {
    const item = (await loadItemsById(tx, idea, [itemId])).get(itemId);
    if (item && !item.removedAt && (await this.notifier.isVisible(tx, idea))(item))
      await this.notifier.notify(tx, idea, ideaSubject(idea.id), {
        type: 'status',
        ideaId: idea.id,
        itemId,
        status: item.status,
      });
  }

  /**
   * An idea that others have joined stays for their sake, with its title but without its author or description. A merged
   * one stays only so that its links keep working. The others go with the person.
   */
  private async keepSharedIdeas(tx: Tx, person: Person): Promise<void> {
    for (const idea of await tx.idea.findMany({
      where: { personId: person.id },
      omit: WITHOUT_SEARCH_COLUMNS,
    })) {
      const isMerged = idea.status === 'merged';
      const isShared = await hasOtherParticipants(tx, idea);
      if (isMerged || isShared)
        await updateIdea(
          tx,
          idea,
          { personId: null, description: '', title: isMerged ? '' : idea.title },
          this.clock.now(),
        );
      if (isMerged || !isShared) this.copies.withdraw(tx, idea, [idea.id]);
    }
  }
}
