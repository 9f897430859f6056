import { Injectable } from '@nestjs/common';
import { lockPeopleShared } from '../people/people.store.js';
import type { SiteScope } from '../platform/access/scope.js';
import { Database, type Row } from '../platform/database/database.js';
import { changedFields } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import { conflict, forbidden } from '../platform/http/problem.js';
import type { VersionCheck } from '../platform/http/versioning.js';
import type { ItemDetailDto } from '../roadmap/item.dto.js';
import { checkItemsOfSite } from '../roadmap/items/site-items.js';
import { type AuditedContext, AuditedTransaction } from '../sites/audited-transaction.js';
import { MemberRemoved } from '../teams/team-events.js';
import { markEntriesRead } from './entries/inbox-entries.service.js';
import {
  type EditMessageDto,
  type FeedbackDto,
  type MessageDto,
  type ReplyDto,
  toFeedbackDto,
  type TriageDto,
} from './feedback.dto.js';
import { lockThread } from './feedback.store.js';
import { checkTicketType } from './helpdesk/ticket-types.service.js';
import { checkMember, findFeedback } from './inbox.service.js';
import { MessageEditor } from './message-editor.js';
import { asMarkdown, type PromoteDto } from './promotion.js';
import { findMessage, toMessageDto } from './thread-messages.js';
import { ThreadWriter } from './thread-writer.js';
import { authorTie } from '../platform/copies/ties.js';
import { ItemQuotesService } from '../roadmap/quotes/item-quotes.service.js';
import { authorTiesOf } from './thread.js';

@Injectable()
export class TriageService {
  constructor(
    private readonly audited: AuditedTransaction,
    private readonly quotes: ItemQuotesService,
    private readonly writer: ThreadWriter,
    private readonly editor: MessageEditor,
    private readonly db: Database,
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
      if (input.typeId !== feedback.typeId) await checkTicketType(edit.tx, scope, input.typeId);
      await markEntriesRead(edit.tx, scope, { feedbackId: id });
      return toFeedbackDto(await this.save(edit, feedback, input));
    });
  }

  reply(scope: SiteScope, id: string, input: ReplyDto): Promise<MessageDto> {
    return this.withFeedback(scope, id, async ({ tx, audit }, feedback) => {
      const row = await this.writer.append(tx, feedback, { ...input, author: scope.actor });
      await markEntriesRead(tx, scope, { feedbackId: id });
      await audit('feedback.replied', id, { visibleToVisitor: input.visibleToVisitor });
      return toMessageDto(tx, feedback, row);
    });
  }

  editMessage(scope: SiteScope, id: string, { message }: EditMessageDto): Promise<MessageDto> {
    return this.withMessage(scope, id, async ({ tx, audit }, feedback, row) => {
      if (row.actorId !== scope.actor.id) throw forbidden('Only its author can edit a message.');
      await audit('feedback.message_edited', feedback.id, { messageId: id });
      return toMessageDto(tx, feedback, await this.editor.edit(tx, feedback, row, message));
    });
  }

  deleteMessage(scope: SiteScope, id: string): Promise<void> {
    return this.withMessage(scope, id, async ({ tx, audit }, feedback, row) => {
      await this.editor.delete(tx, feedback, row);
      await audit('feedback.message_deleted', feedback.id, { messageId: id });
    });
  }

  promote(scope: SiteScope, id: string, input: PromoteDto): Promise<ItemDetailDto> {
    return this.withFeedback(scope, id, async (edit, feedback) => {
      if (feedback.itemId)
        throw conflict('already_planned', `This feedback belongs to the item ${feedback.itemId}.`);
      const quote = {
        title: feedback.title,
        description: asMarkdown(feedback.description),
        // A form's thread is often titled with its sender's name.
        isTitlePersonal: feedback.source === 'form',
        ties: [...authorTiesOf(feedback), authorTie(id)],
      };
      const item = await this.quotes.createItem(scope, quote, input);
      await this.save(edit, feedback, { itemId: item.id });
      return item;
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.withFeedback(scope, id, async ({ tx, audit }, feedback) => {
      check(feedback.version);
      await this.writer.delete(tx, scope, [id]);
      await audit('feedback.deleted', id);
    });
  }

  withFeedback<Result>(
    scope: SiteScope,
    id: string,
    work: (edit: AuditedContext, feedback: Row.Feedback) => Promise<Result>,
  ): Promise<Result> {
    return this.audited.run(scope, async (edit) => {
      await lockPeopleShared(edit.tx, scope);
      await lockThread(edit.tx, scope, id);
      return work(edit, await findFeedback(edit.tx, scope, id));
    });
  }

  private async withMessage<Result>(
    scope: SiteScope,
    id: string,
    work: (edit: AuditedContext, feedback: Row.Feedback, message: Row.FeedbackMessage) => Promise<Result>,
  ): Promise<Result> {
    const { feedbackId } = await findMessage(this.db, scope, id);
    return this.withFeedback(scope, feedbackId, async (edit, feedback) =>
      work(edit, feedback, await findMessage(edit.tx, scope, id)),
    );
  }

  private async save(
    { tx, audit }: AuditedContext,
    before: Row.Feedback,
    input: TriageDto,
  ): Promise<Row.Feedback> {
    const changes = changedFields(before, input);
    if (Object.keys(changes).length === 0) return before;
    await audit('feedback.updated', before.id, { changes });
    return this.writer.update(tx, before, input);
  }
}
