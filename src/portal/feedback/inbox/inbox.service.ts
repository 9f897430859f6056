import { Injectable } from '@nestjs/common';
import { loadActors } from '../../../platform/access/actors.js';
import type { SiteScope, TeamScope } from '../../../platform/access/scope.js';
import { Database, type Row, type Tx } from '../../../platform/database/database.js';
import { escapeLike, toSearchWords } from '../../../platform/database/folded-text.js';
import { refoldSearchText } from '../../../platform/database/refold.store.js';
import { EventBus } from '../../../platform/events/event-bus.js';
import { siteKey } from '../../../platform/database/sql.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy } from '../../../platform/http/pagination.js';
import { orNotFound } from '../../../platform/http/problem.js';
import { filterSites } from '../../../sites/site-filter.js';
import { SiteUpgradeStarted } from '../../../sites/site-upgrade.service.js';
import {
  type FeedbackDto,
  type InboxQuery,
  type MessageDto,
  type ThreadDto,
  toFeedbackDto,
} from './feedback.dto.js';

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

export async function toMessageDtos(
  db: Tx,
  teamId: string,
  rows: Row.FeedbackMessage[],
): Promise<MessageDto[]> {
  const authorOf = ({ actorType, actorId }: Row.FeedbackMessage) =>
    actorType && actorId ? [{ actorType, actorId }] : [];
  const actorOf = await loadActors(db, teamId, rows.flatMap(authorOf));
  return rows.map((row) => ({
    id: row.id,
    message: row.message,
    visibleToVisitor: row.visibleToVisitor,
    actor: authorOf(row).map(actorOf)[0] ?? null,
    createdAt: row.createdAt,
  }));
}

@Injectable()
export class InboxService {
  constructor(
    private readonly db: Database,
    events: EventBus,
  ) {
    events.on(SiteUpgradeStarted, (tx, { site }) => refoldSearchText(tx, site, 'feedback'));
  }

  async list(scope: TeamScope, query: InboxQuery): Promise<Page<FeedbackDto>> {
    const { site, status, category, priority, assigneeId, q } = query;
    await checkMember(this.db, scope, assigneeId);
    const where = {
      ...(await filterSites(this.db, scope, site)),
      status: { in: status },
      category: { in: category },
      priority: { in: priority },
      assigneeId,
      // Prisma does not escape LIKE's wildcards.
      AND: toSearchWords(q ?? '').map((word) => ({ searchText: { contains: escapeLike(word) } })),
    };
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.feedback.findMany({ ...page, where: { ...page.where, ...where } }),
    );
    return mapPage(rows, toFeedbackDto);
  }

  async thread(scope: SiteScope, id: string): Promise<ThreadDto> {
    const feedback = await findFeedback(this.db, scope, id);
    const messages = await this.db.feedbackMessage.findMany({
      where: { teamId: scope.teamId, feedbackId: id },
      orderBy: { version: 'asc' },
    });
    return { ...toFeedbackDto(feedback), messages: await toMessageDtos(this.db, scope.teamId, messages) };
  }
}
