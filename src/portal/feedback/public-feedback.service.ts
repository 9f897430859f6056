import { Injectable } from '@nestjs/common';
import { isEmailAddress } from '../../format/values/email.js';
import { lockThread } from '../../inbox/feedback.store.js';
import { loadHelpdeskSettings } from '../../inbox/helpdesk/helpdesk-settings.dto.js';
import { MessageEditor } from '../../inbox/message-editor.js';
import { findMessage } from '../../inbox/thread-messages.js';
import { type NewThread, ThreadWriter } from '../../inbox/thread-writer.js';
import { CATEGORIES, isOpen, loadAttachments, OPEN_STATUSES } from '../../inbox/thread.js';
import type { PersonContext } from '../../people/person-transaction.js';
import { idOrNobody } from '../../people/person.js';
import { isUuid } from '../../platform/access/reference.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { forbidden, invalidField, notFound, Problem } from '../../platform/http/problem.js';
import { newId } from '../../platform/ids.js';
import { SignInService } from '../account/sign-in.service.js';
import { checkNotBlocked } from '../core/admission.js';
import { PublicTransaction } from '../core/public-transaction.js';
import { isKnown, type Visit } from '../core/visit.js';
import { toPublicUploadDtos } from '../uploads/public-upload.dto.js';
import {
  type CloseThreadDto,
  type EditOwnMessageDto,
  normalizeText,
  type OpenThreadDto,
  type PostMessageDto,
  type PublicFeedbackDto,
  type PublicMessageDto,
  type PublicThreadDto,
  type SubmitFeedbackDto,
  type SubmittedDto,
  toPublicFeedbackDto,
  toPublicMessageDto,
} from './public-feedback.dto.js';
import type { ThreadHistory } from './thread-events.js';

const MAX_LISTED = 500;

const noSuchThread = () => new Problem(404, 'not_found', 'Feedback not found');
/** A thread that is held in a chat stays there. */
const ownedBy = ({ portal, person }: Visit) => ({
  ...siteKey(portal),
  personId: idOrNobody(person),
  deviceId: null,
});

@Injectable()
export class PublicFeedbackService {
  constructor(
    private readonly db: Database,
    private readonly asVisitor: PublicTransaction,
    private readonly writer: ThreadWriter,
    private readonly editor: MessageEditor,
    private readonly signIn: SignInService,
  ) {}

  async submit(visit: Visit, input: SubmitFeedbackDto): Promise<SubmittedDto> {
    if (input.website) return { id: newId() };
    checkNotBlocked(visit);
    const { portal } = visit;
    const address = input.notify && !visit.isSignedIn && input.email?.toLowerCase();
    if (address && !isEmailAddress(address)) throw invalidField('email', 'email must be an email address');
    const thread: NewThread = {
      title: input.title,
      description: normalizeText(input.description),
      category: CATEGORIES.find((known) => known === input.category) ?? 'general',
      email: input.email || null,
      pageUrl: input.page_url || null,
      browserInfo: input.browser_info ?? undefined,
      clientMessageId: input.client_message_id || null,
      attachmentIds: input.attachment_ids,
    };
    if (!isKnown(visit))
      return { id: (await this.db.transaction((tx) => this.writer.open(tx, portal, null, thread))).id };

    const { id, isRetry } = await this.asVisitor.run(visit, ({ tx, person }) =>
      this.writer.open(tx, portal, person, thread),
    );
    if (address && !isRetry) await this.signIn.askToConfirm(visit, address, `/feedback/${id}`);
    return { id };
  }

  async list(visit: Visit): Promise<PublicFeedbackDto[]> {
    const rows = await this.db.feedback.findMany({
      where: ownedBy(visit),
      omit: { description: true, searchText: true, browserInfo: true, pageUrl: true },
      orderBy: { id: 'desc' },
      take: MAX_LISTED,
    });
    return rows.map(toPublicFeedbackDto);
  }

  async findOpen(visit: Visit): Promise<OpenThreadDto> {
    const row = await this.db.feedback.findFirst({
      where: { ...ownedBy(visit), status: { in: [...OPEN_STATUSES] } },
      orderBy: { updatedAt: 'desc' },
      select: { id: true },
    });
    return { found: row !== null, id: row?.id ?? null };
  }

  async thread(visit: Visit, id: string): Promise<PublicThreadDto> {
    const { deletedIds, messages, ...thread } = await this.history(visit, id);
    return { ...thread, messages: messages.filter((message) => !deletedIds.includes(message.id)) };
  }

  /** The thread with its deleted messages, which have no text. */
  async history(visit: Visit, id: string): Promise<ThreadHistory> {
    const include = { messages: { where: { visibleToVisitor: true }, orderBy: { version: 'asc' as const } } };
    const row =
      isUuid(id) && (await this.db.feedback.findFirst({ where: { ...ownedBy(visit), id }, include }));
    if (!row) throw noSuchThread();
    const attachmentsOf = await this.attachmentsOf(this.db, visit, row);
    const nameOf = await loadAgentNames(this.db, row, [
      row.assigneeId,
      ...row.messages.map(({ actorId }) => actorId),
    ]);
    const messages = row.messages.map((message) =>
      toPublicMessageDto(message, senderIdOf(visit), attachmentsOf(message.id), nameOf(message.actorId)),
    );
    return {
      ...toPublicFeedbackDto(row),
      description: row.description,
      attachments: attachmentsOf(null),
      assignee_name: nameOf(row.assigneeId),
      messages,
      deletedIds: row.messages.flatMap((message) => (message.deletedAt ? [message.id] : [])),
    };
  }

  post(visit: Visit, id: string, input: PostMessageDto): Promise<PublicMessageDto> {
    checkNotBlocked(visit);
    const clientMessageId = input.client_message_id || input.clientMessageId || null;
    return this.withThread(visit, id, async ({ tx, person }, thread) => {
      if (thread.personId !== person.id) throw forbidden('Only its author can add to this feedback');
      // Duplicates are checked first, because a retry must succeed even if the thread has been closed since.
      const where = { teamId: thread.teamId, feedbackId: thread.id, clientMessageId };
      const earlier = clientMessageId && (await tx.feedbackMessage.findFirst({ where }));
      const content = {
        message: normalizeText(input.message),
        author: null,
        visibleToVisitor: true,
        clientMessageId,
        attachmentIds: input.attachment_ids,
      };
      const row = earlier || (await this.writer.append(tx, thread, content));
      return toPublicMessageDto(
        row,
        senderIdOf(visit),
        (await this.attachmentsOf(tx, visit, thread))(row.id),
      );
    });
  }

  editMessage(
    visit: Visit,
    id: string,
    messageId: string,
    input: EditOwnMessageDto,
  ): Promise<PublicMessageDto> {
    checkNotBlocked(visit);
    return this.withOwnMessage(visit, id, messageId, async (tx, thread, row) => {
      const edited = await this.editor.edit(tx, thread, row, normalizeText(input.message));
      return toPublicMessageDto(
        edited,
        senderIdOf(visit),
        (await this.attachmentsOf(tx, visit, thread))(row.id),
      );
    });
  }

  deleteMessage(visit: Visit, id: string, messageId: string): Promise<void> {
    return this.withOwnMessage(visit, id, messageId, (tx, thread, row) =>
      this.editor.delete(tx, thread, row),
    );
  }

  close(visit: Visit, id: string, { action }: CloseThreadDto): Promise<PublicFeedbackDto> {
    return this.withThread(visit, id, async ({ tx, person }, thread) => {
      if (thread.personId !== person.id) throw noSuchThread();
      if (!isOpen(thread)) return toPublicFeedbackDto(thread);
      const status = action === 'resolve' ? 'resolved' : 'closed';
      return toPublicFeedbackDto(await this.writer.update(tx, thread, { status }));
    });
  }

  private async attachmentsOf(db: Tx, { portal }: Visit, thread: Row.Feedback) {
    const uploadsOf = await loadAttachments(db, thread);
    return (messageId: string | null) => toPublicUploadDtos(portal, uploadsOf(messageId));
  }

  private withOwnMessage<Result>(
    visit: Visit,
    id: string,
    messageId: string,
    work: (tx: Tx, thread: Row.Feedback, message: Row.FeedbackMessage) => Promise<Result>,
  ): Promise<Result> {
    return this.withThread(visit, id, async ({ tx, person }, thread) => {
      if (thread.personId !== person.id) throw noSuchThread();
      const row = isUuid(messageId) ? await findMessage(tx, thread, messageId) : null;
      if (row?.feedbackId !== thread.id || !row.visibleToVisitor) throw notFound('message');
      if (row.actorType) throw forbidden('Only its author can change a message');
      return work(tx, thread, row);
    });
  }

  private withThread<Result>(
    visit: Visit,
    id: string,
    work: (context: PersonContext, thread: Row.Feedback) => Promise<Result>,
  ): Promise<Result> {
    if (!isUuid(id)) throw noSuchThread();
    return this.asVisitor.run(visit, async (context) => {
      await lockThread(context.tx, visit.portal, id);
      const thread = await context.tx.feedback.findFirst({
        where: { ...siteKey(visit.portal), id, deviceId: null },
      });
      if (!thread) throw noSuchThread();
      return work(context, thread);
    });
  }
}

const senderIdOf = ({ visitor, person }: Visit): string => visitor?.id ?? idOrNobody(person);

/** Never an email address, which is what the dashboard shows for a member without a name. */
async function loadAgentNames(
  db: Tx,
  site: SiteRef,
  ids: Array<string | null>,
): Promise<(id: string | null) => string | null> {
  const wanted = ids.filter((id) => id !== null);
  const isShown = wanted.length > 0 && (await loadHelpdeskSettings(db, site)).showsAgentNames;
  const users = isShown
    ? await db.user.findMany({ where: { id: { in: wanted } }, select: { id: true, name: true } })
    : [];
  return (id) => users.find((user) => user.id === id)?.name ?? null;
}
