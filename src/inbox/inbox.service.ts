import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { ActivityService } from '../people/activity/activity.service.js';
import { AS_AUTHOR } from '../people/person.dto.js';
import { findPerson } from '../people/person.js';
import type { SiteScope, TeamScope } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { Database, type Prisma, type Row, type Tx } from '../platform/database/database.js';
import { escapeLike, toSearchWords } from '../platform/database/folded-text.js';
import { SORT_VALUE } from '../platform/database/keyset.js';
import { refoldSearchText } from '../platform/database/refold.store.js';
import { siteKey } from '../platform/database/sql.js';
import { EventBus } from '../platform/events/event-bus.js';
import {
  decodeCursor,
  mapPage,
  NEWEST_FIRST,
  pageBy,
  POSITION,
  toPage,
  type Page,
  type PageQuery,
} from '../platform/http/pagination.js';
import { orNotFound } from '../platform/http/problem.js';
import { checkItemsOfSite } from '../roadmap/items/site-items.js';
import { filterSites } from '../sites/site-filter.js';
import { SiteUpgradeStarted } from '../sites/site-upgrade.service.js';
import { toFeedbackDto, type FeedbackDto, type InboxQuery, type ThreadDto } from './feedback.dto.js';
import { FEEDBACK_ACTIVITY } from './feedback.store.js';
import { toMessageDtos } from './thread-messages.js';
import { loadAttachments, OPEN_STATUSES } from './thread.js';

export async function findFeedback(db: Tx, scope: SiteScope, id: string): Promise<Row.Feedback> {
  return orNotFound(await db.feedback.findFirst({ where: { ...siteKey(scope), id } }), 'feedback');
}

export async function checkMember(
  db: Tx,
  { teamId }: TeamScope,
  userId: string | null | undefined,
): Promise<void> {
  if (userId) orNotFound(await db.membership.findFirst({ where: { teamId, userId } }), 'member');
}

const ACTIVITY_POSITION = z.tuple([SORT_VALUE.instant, POSITION.id]);

function matching(q: string): Prisma.FeedbackWhereInput {
  // Prisma does not escape LIKE's wildcards.
  const byWords = { AND: toSearchWords(q).map((word) => ({ searchText: { contains: escapeLike(word) } })) };
  const number = /^#?(\d{1,9})$/.exec(q.trim())?.[1];
  return number ? { OR: [byWords, { number: Number(number) }] } : byWords;
}

export const overdueAt = (now: Date): Prisma.FeedbackWhereInput => ({
  status: { in: [...OPEN_STATUSES] },
  OR: [{ resolutionDueAt: { lt: now } }, { firstResponseDueAt: { lt: now }, firstRespondedAt: null }],
});

@Injectable()
export class InboxService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    events: EventBus,
    activity: ActivityService,
  ) {
    activity.register(...FEEDBACK_ACTIVITY);
    events.on(SiteUpgradeStarted, (tx, { site }) => refoldSearchText(tx, site, 'feedback'));
  }

  async list(scope: TeamScope, query: InboxQuery): Promise<Page<FeedbackDto>> {
    const {
      site,
      status,
      category,
      priority,
      assigneeId,
      personId,
      typeId,
      source,
      overdue,
      sort,
      q = '',
    } = query;
    if (personId)
      orNotFound(
        await findPerson(this.db, { teamId: scope.teamId, siteId: scope.siteId, id: personId }),
        'person',
      );
    await checkMember(this.db, scope, assigneeId);
    if (typeId)
      orNotFound(
        await this.db.ticketType.findFirst({
          where: { teamId: scope.teamId, siteId: scope.siteId, id: typeId },
        }),
        'ticket type',
      );
    await checkItemsOfSite(this.db, scope, query.itemId);
    const where = {
      ...(await filterSites(this.db, scope, site)),
      status: { in: status },
      category: { in: category },
      priority: { in: priority },
      assigneeId,
      personId,
      typeId,
      itemId: query.itemId,
      source: { in: source },
      AND: [matching(q), overdue ? overdueAt(this.clock.now()) : {}],
    };
    const rows =
      sort === 'activity'
        ? await this.pageByActivity(where, query)
        : await pageBy(NEWEST_FIRST, query, (page) =>
            this.db.feedback.findMany({ ...page, where: { ...page.where, ...where } }),
          );
    return mapPage(rows, toFeedbackDto);
  }

  private async pageByActivity(
    where: Prisma.FeedbackWhereInput,
    { cursor, limit }: PageQuery,
  ): Promise<Page<Row.Feedback>> {
    const [updatedAt, id] = decodeCursor(cursor, ACTIVITY_POSITION) ?? [];
    const rest = updatedAt
      ? { updatedAt: { lte: updatedAt }, OR: [{ updatedAt: { lt: updatedAt } }, { id: { lt: id } }] }
      : {};
    const rows = await this.db.feedback.findMany({
      where: { ...where, ...rest },
      orderBy: [{ updatedAt: 'desc' }, { id: 'desc' }],
      take: limit + 1,
    });
    return toPage(rows, limit, (last) => [last.updatedAt, last.id]);
  }

  async thread(scope: SiteScope, id: string): Promise<ThreadDto> {
    const feedback = await findFeedback(this.db, scope, id);
    const messages = await this.db.feedbackMessage.findMany({
      where: { teamId: scope.teamId, feedbackId: id, deletedAt: null },
      orderBy: { version: 'asc' },
    });
    const files = await this.db.chatFile.findMany({
      where: { teamId: scope.teamId, feedbackId: id },
      orderBy: { id: 'asc' },
    });
    const { personId } = feedback;
    return {
      ...toFeedbackDto(feedback),
      author: personId
        ? await this.db.person.findFirst({ where: { teamId: scope.teamId, id: personId }, ...AS_AUTHOR })
        : null,
      attachments: (await loadAttachments(this.db, feedback))(null),
      messages: await toMessageDtos(this.db, feedback, messages),
      missingFiles: files.map(({ messageId, name, fetchAt, error }) => ({
        messageId,
        name,
        pending: fetchAt !== null,
        error,
      })),
    };
  }
}
