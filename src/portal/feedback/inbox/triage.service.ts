import { Injectable } from '@nestjs/common';
import { scopesAllow } from '../../../platform/access/permissions.js';
import type { Caller, SiteScope } from '../../../platform/access/scope.js';
import type { Row } from '../../../platform/database/database.js';
import { changedFields } from '../../../platform/events/audit-event.js';
import { EventBus } from '../../../platform/events/event-bus.js';
import { conflict, forbidden, orNotFound } from '../../../platform/http/problem.js';
import type { VersionCheck } from '../../../platform/http/versioning.js';
import type { ItemDetailDto } from '../../../roadmap/item.dto.js';
import { ManualItemsService } from '../../../roadmap/manual/manual-items.service.js';
import { MemberRemoved } from '../../../teams/team-events.js';
import { type AuditedContext, AuditedTransaction, nextVersion } from '../../core/audited-transaction.js';
import { checkItemsOfSite, rowKey } from '../../core/site-item.js';
import { lockThread } from '../feedback.store.js';
import { appendMessage } from '../thread.js';
import {
  type FeedbackDto,
  type MessageDto,
  type PromoteDto,
  type ReplyDto,
  toFeedbackDto,
  type TriageDto,
} from './feedback.dto.js';
import { checkMember, findFeedback, toMessageDtos } from './inbox.service.js';

/** Escapes Markdown syntax, because feedback is plain text and an item's description is Markdown. */
const asMarkdown = (text: string) => text.replace(/[\\`*_[\]<>#|~&]/g, '\\$&');

@Injectable()
export class TriageService {
  constructor(
    private readonly audited: AuditedTransaction,
    private readonly items: ManualItemsService,
    events: EventBus,
  ) {
    events.on(MemberRemoved, (tx, { scope, userId }) =>
      tx.feedback.updateMany({
        where: { teamId: scope.teamId, assigneeId: userId },
        data: { assigneeId: null, version: { increment: 1 } },
      }),
    );
  }

  update(scope: SiteScope, id: string, input: TriageDto, check: VersionCheck): Promise<FeedbackDto> {
    return this.withFeedback(scope, id, async (edit, feedback) => {
      check(feedback.version);
      await checkMember(edit.tx, scope, input.assigneeId);
      await checkItemsOfSite(edit.tx, scope, input.itemId);
      return toFeedbackDto(await save(edit, feedback, input));
    });
  }

  reply(scope: SiteScope, id: string, { message, visibleToVisitor }: ReplyDto): Promise<MessageDto> {
    return this.withFeedback(scope, id, async ({ tx, now, audit }, feedback) => {
      const { teamId, visitorKey } = feedback;
      const row = await appendMessage(tx, feedback, { message, visibleToVisitor, author: scope.actor }, now);
      if (visibleToVisitor && visitorKey)
        await tx.notification.create({ data: { teamId, visitorKey, feedbackId: id, createdAt: now } });
      await audit('feedback.replied', id, { visibleToVisitor });
      return orNotFound((await toMessageDtos(tx, teamId, [row]))[0], 'message');
    });
  }

  promote(scope: SiteScope, caller: Caller, id: string, input: PromoteDto): Promise<ItemDetailDto> {
    return this.withFeedback(scope, id, async (edit, feedback) => {
      if (caller.type === 'api_key' && !scopesAllow(caller.scopes, 'roadmap:write'))
        throw forbidden('This also needs the scope roadmap:write.', 'missing_permission');
      if (feedback.itemId)
        throw conflict('already_planned', `This feedback belongs to the item ${feedback.itemId}.`);
      const item = await this.items.create(scope, {
        title: feedback.title,
        status: 'proposed',
        description: asMarkdown(feedback.description),
        ...input,
      });
      await save(edit, feedback, { itemId: item.id });
      return item;
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.withFeedback(scope, id, async ({ tx, audit }, feedback) => {
      check(feedback.version);
      await tx.feedback.delete({ where: rowKey(feedback) });
      await audit('feedback.deleted', id);
    });
  }

  private withFeedback<Result>(
    scope: SiteScope,
    id: string,
    work: (edit: AuditedContext, feedback: Row.Feedback) => Promise<Result>,
  ): Promise<Result> {
    return this.audited.run(scope, async (edit) => {
      await lockThread(edit.tx, scope, id);
      return work(edit, await findFeedback(edit.tx, scope, id));
    });
  }
}

async function save(
  { tx, now, audit }: AuditedContext,
  before: Row.Feedback,
  input: TriageDto,
): Promise<Row.Feedback> {
  const changes = changedFields(before, input);
  if (Object.keys(changes).length === 0) return before;
  await audit('feedback.updated', before.id, { changes });
  return tx.feedback.update({ where: rowKey(before), data: { ...input, ...nextVersion(now) } });
}
