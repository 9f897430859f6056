import { Injectable } from '@nestjs/common';
import { firstCharacters } from '../../format/text/characters.js';
import { lockPeopleShared } from '../../people/people.store.js';
import { AS_AUTHOR } from '../../people/person.dto.js';
import type { SiteRef, SiteScope, TeamScope } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, Clock, DAY } from '../../platform/clock.js';
import { Database, type Prisma, type Row, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { NEWEST_FIRST, type Page, pageBy } from '../../platform/http/pagination.js';
import { notFound } from '../../platform/http/problem.js';
import { newId } from '../../platform/ids.js';
import { checkItemsOfSite } from '../../roadmap/items/site-items.js';
import { filterSites } from '../../sites/site-filter.js';
import { findFeedback } from '../inbox.service.js';
import type { InboxEntriesQuery, InboxEntryDto, MarkEntriesReadDto, UnreadDto } from './inbox-entry.dto.js';
import { callerAllows } from '../../platform/access/permissions.js';

const RETENTION = 90 * DAY;
const EXCERPT_CHARACTERS = 300;

type NewEntry = Pick<Row.InboxEntry, 'type' | 'personId'> &
  Partial<Pick<Row.InboxEntry, 'feedbackId' | 'messageId' | 'ideaId' | 'commentId'>>;

export function markEntriesRead(
  tx: Tx,
  site: SiteRef,
  { feedbackId, ideaId, itemId }: MarkEntriesReadDto,
): Promise<unknown> {
  const subjects = [
    feedbackId && { feedbackId },
    ideaId && { ideaId },
    ideaId && { comment: { ideaId } },
    itemId && { comment: { itemId } },
  ];
  const named = subjects.flatMap((subject) => subject || []);
  return tx.inboxEntry.updateMany({
    where: { ...siteKey(site), unread: true, OR: named.length > 0 ? named : undefined },
    data: { unread: false },
  });
}

/** An entry copies no text, so it shows what its subject says now. */
export async function loadEntries(
  db: Tx,
  query: Pick<Prisma.InboxEntryFindManyArgs, 'orderBy' | 'take'> & {
    where: Prisma.InboxEntryWhereInput & { teamId: string };
  },
): Promise<InboxEntryDto[]> {
  const title = { select: { title: true } };
  const rows = await db.inboxEntry.findMany({
    ...query,
    include: {
      person: AS_AUTHOR,
      feedback: { select: { title: true, description: true } },
      idea: { select: { title: true, description: true, status: true } },
      comment: { select: { body: true, status: true, ideaId: true, itemId: true, idea: title, item: title } },
    },
  });
  const messages = await db.feedbackMessage.findMany({
    where: { teamId: query.where.teamId, id: { in: rows.flatMap(({ messageId }) => messageId ?? []) } },
    select: { id: true, message: true },
  });
  return rows.map(
    ({
      id,
      siteId,
      type,
      person,
      feedback,
      idea,
      comment,
      feedbackId,
      commentId,
      unread,
      createdAt,
      ...row
    }) => {
      const text =
        messages.find((each) => each.id === row.messageId)?.message ??
        comment?.body ??
        (feedback ?? idea)?.description;
      return {
        id,
        siteId,
        type,
        title: (feedback ?? idea ?? comment?.idea ?? comment?.item)?.title ?? '',
        excerpt: firstCharacters(text ?? '', EXCERPT_CHARACTERS),
        author: person,
        feedbackId,
        ideaId: row.ideaId ?? comment?.ideaId ?? null,
        itemId: comment?.itemId ?? null,
        commentId,
        pending: (idea ?? comment)?.status === 'pending',
        unread,
        createdAt,
      };
    },
  );
}

const readableBy = (scope: TeamScope): Pick<Prisma.InboxEntryWhereInput, 'type'> =>
  callerAllows(scope, 'ideas:read') ? {} : { type: { in: ['feedback', 'reply'] } };

/** The list of what people have sent. The team shares it: an entry that one member has read is read for all. */
@Injectable()
export class InboxEntriesService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    cleanup: CleanupService,
  ) {
    cleanup.register('inbox entries', async (now) => {
      return (
        await db.inboxEntry.deleteMany({
          where: { unread: false, createdAt: { lt: addMs(now, -RETENTION) } },
        })
      ).count;
    });
  }

  async add(tx: Tx, site: SiteRef, entry: NewEntry): Promise<void> {
    const now = this.clock.now();
    const isWanted = await tx.membership.findFirst({
      where: { teamId: site.teamId, inboxMail: { has: entry.type } },
      select: { userId: true },
    });
    await tx.inboxEntry.create({
      data: { ...siteKey(site), ...entry, id: newId(), mailAt: isWanted && now, createdAt: now },
      select: { id: true },
    });
  }

  async list(scope: TeamScope, query: InboxEntriesQuery): Promise<Page<InboxEntryDto>> {
    const where = {
      ...(await filterSites(this.db, scope, query.site)),
      ...readableBy(scope),
      unread: query.unread,
    };
    return pageBy(NEWEST_FIRST, query, (page) =>
      loadEntries(this.db, { ...page, where: { ...page.where, ...where } }),
    );
  }

  async countUnread(scope: TeamScope): Promise<UnreadDto> {
    const where = { ...(await filterSites(this.db, scope)), ...readableBy(scope), unread: true };
    const groups = await this.db.inboxEntry.groupBy({ by: 'siteId', where, _count: true });
    const sites = groups
      .map(({ siteId, _count }) => ({ siteId, unread: _count }))
      .sort((a, b) => b.unread - a.unread);
    return { unread: sites.reduce((sum, { unread }) => sum + unread, 0), sites: sites.slice(0, 200) };
  }

  markRead(scope: SiteScope, subject: MarkEntriesReadDto): Promise<void> {
    const { feedbackId, ideaId, itemId } = subject;
    return this.db.teamTransaction(scope, async (tx) => {
      await lockPeopleShared(tx, scope);
      if (feedbackId) await findFeedback(tx, scope, feedbackId);
      if (ideaId && (await tx.idea.count({ where: { ...siteKey(scope), id: ideaId } })) === 0)
        throw notFound('idea');
      await checkItemsOfSite(tx, scope, itemId);
      await markEntriesRead(tx, scope, subject);
    });
  }
}
