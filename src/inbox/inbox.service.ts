import { Injectable } from '@nestjs/common';
import { ActivityService } from '../people/activity/activity.service.js';
import { PersonErasing } from '../people/person-removal.service.js';
import { AS_AUTHOR } from '../people/person.dto.js';
import { findPerson, type Person } from '../people/person.js';
import { loadActors } from '../platform/access/actors.js';
import type { SiteScope, TeamScope } from '../platform/access/scope.js';
import { Database, type Row, type Tx } from '../platform/database/database.js';
import { escapeLike, toSearchText, toSearchWords } from '../platform/database/folded-text.js';
import { refoldSearchText } from '../platform/database/refold.store.js';
import { rowKey, siteKey } from '../platform/database/sql.js';
import { EventBus } from '../platform/events/event-bus.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy } from '../platform/http/pagination.js';
import { orNotFound } from '../platform/http/problem.js';
import { filterSites } from '../sites/site-filter.js';
import { SiteUpgradeStarted } from '../sites/site-upgrade.service.js';
import {
  type FeedbackDto,
  type InboxQuery,
  type MessageDto,
  type ThreadDto,
  toFeedbackDto,
} from './feedback.dto.js';
import { FEEDBACK_ACTIVITY } from './feedback.store.js';
import { loadAttachments } from './thread.js';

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
  thread: Row.Feedback,
  rows: Row.FeedbackMessage[],
): Promise<MessageDto[]> {
  const authorOf = ({ actorType, actorId }: Row.FeedbackMessage) =>
    actorType && actorId ? [{ actorType, actorId }] : [];
  const actorOf = await loadActors(db, thread.teamId, rows.flatMap(authorOf));
  const attachmentsOf = await loadAttachments(db, thread);
  return rows.map((row) => ({
    id: row.id,
    message: row.message,
    visibleToVisitor: row.visibleToVisitor,
    actor: authorOf(row).map(actorOf)[0] ?? null,
    attachments: attachmentsOf(row.id),
    createdAt: row.createdAt,
  }));
}

@Injectable()
export class InboxService {
  constructor(
    private readonly db: Database,
    events: EventBus,
    activity: ActivityService,
  ) {
    activity.register(...FEEDBACK_ACTIVITY);
    events.on(PersonErasing, (tx, { person }) => removeAddress(tx, person));
    events.on(SiteUpgradeStarted, (tx, { site }) => refoldSearchText(tx, site, 'feedback'));
  }

  async list(scope: TeamScope, query: InboxQuery): Promise<Page<FeedbackDto>> {
    const { site, status, category, priority, assigneeId, personId, q } = query;
    if (personId)
      orNotFound(
        await findPerson(this.db, { teamId: scope.teamId, siteId: scope.siteId, id: personId }),
        'person',
      );
    await checkMember(this.db, scope, assigneeId);
    const where = {
      ...(await filterSites(this.db, scope, site)),
      status: { in: status },
      category: { in: category },
      priority: { in: priority },
      assigneeId,
      personId,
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
    const { personId } = feedback;
    return {
      ...toFeedbackDto(feedback),
      author: personId
        ? await this.db.person.findFirst({ where: { teamId: scope.teamId, id: personId }, ...AS_AUTHOR })
        : null,
      attachments: (await loadAttachments(this.db, feedback))(null),
      messages: await toMessageDtos(this.db, feedback, messages),
    };
  }
}

/** Someone may also have left their address with feedback that they sent anonymously. */
async function removeAddress(tx: Tx, person: Person): Promise<void> {
  const { email } = person;
  if (!email) return;
  const where = { ...siteKey(person), searchText: { contains: escapeLike(toSearchText(email)) } };
  for (const thread of await tx.feedback.findMany({ where })) {
    if (thread.email?.toLowerCase() !== email) continue;
    await tx.webhookDelivery.deleteMany({ where: { ...siteKey(person), body: { contains: thread.id } } });
    const searchText = toSearchText(`${thread.title}\n${thread.description}`);
    await tx.feedback.update({ where: rowKey(thread), data: { email: null, searchText } });
  }
}
