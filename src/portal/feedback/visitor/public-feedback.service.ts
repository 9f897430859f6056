import { Injectable } from '@nestjs/common';
import { isUuid } from '../../../platform/access/reference.js';
import { Clock } from '../../../platform/clock.js';
import { Database, type Row, type Tx } from '../../../platform/database/database.js';
import { toSearchText } from '../../../platform/database/folded-text.js';
import { siteKey } from '../../../platform/database/sql.js';
import { hashJson } from '../../../platform/hash.js';
import { forbidden, Problem } from '../../../platform/http/problem.js';
import { newId } from '../../../platform/ids.js';
import { nextVersion } from '../../core/audited-transaction.js';
import { rowKey } from '../../core/site-item.js';
import type { KnownVisit, Visit } from '../../core/visit.js';
import { lockThread } from '../feedback.store.js';
import { appendMessage, CATEGORIES, isOpen, OPEN_STATUSES } from '../thread.js';
import {
  type CloseThreadDto,
  type OpenThreadDto,
  type PostMessageDto,
  type PublicFeedbackDto,
  type PublicMessageDto,
  type PublicThreadDto,
  type SubmitFeedbackDto,
  type SubmittedDto,
  normalizeText,
  toPublicFeedbackDto,
  toPublicMessageDto,
} from './public-feedback.dto.js';

const MAX_LISTED = 500;

const noSuchThread = () => new Problem(404, 'not_found', 'Feedback not found');
const ownedBy = ({ portal, visitor }: KnownVisit) => ({ ...siteKey(portal), visitorKey: visitor.key });

@Injectable()
export class PublicFeedbackService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  async submit({ portal, visitor }: Visit, input: SubmitFeedbackDto): Promise<SubmittedDto> {
    const id = newId();
    const now = this.clock.now();
    if (input.website) return { id };

    const category = CATEGORIES.find((known) => known === input.category) ?? 'general';
    const clientMessageId = input.client_message_id || null;
    // Without a visitor, nothing but the text tells a retry from a stranger who has chosen the same id.
    const sent = [input.title, input.description, input.email, category].map((value) => value || '');
    const retryKey = !visitor && clientMessageId ? hashJson([portal.siteId, clientMessageId, sent]) : null;
    const sender = { ...siteKey(portal), visitorKey: visitor?.key ?? null, clientMessageId, retryKey };
    const { count } = await this.db.feedback.createMany({
      data: {
        ...sender,
        id,
        title: input.title,
        description: normalizeText(input.description),
        category,
        status: 'new',
        priority: category === 'bug' ? 'medium' : 'low',
        email: input.email || null,
        pageUrl: input.page_url || null,
        browserInfo: input.browser_info ?? undefined,
        searchText: toSearchText([input.title, input.description, input.email].join('\n')),
        createdAt: now,
        updatedAt: now,
      },
      skipDuplicates: true,
    });
    return count > 0 ? { id } : this.db.feedback.findFirstOrThrow({ where: sender, select: { id: true } });
  }

  async list(visit: KnownVisit): Promise<PublicFeedbackDto[]> {
    const rows = await this.db.feedback.findMany({
      where: ownedBy(visit),
      omit: { description: true, searchText: true, browserInfo: true, pageUrl: true },
      orderBy: { id: 'desc' },
      take: MAX_LISTED,
    });
    return rows.map(toPublicFeedbackDto);
  }

  async findOpen(visit: KnownVisit): Promise<OpenThreadDto> {
    const row = await this.db.feedback.findFirst({
      where: { ...ownedBy(visit), status: { in: [...OPEN_STATUSES] } },
      orderBy: { updatedAt: 'desc' },
      select: { id: true },
    });
    return { found: row !== null, id: row?.id ?? null };
  }

  async thread(visit: KnownVisit, id: string): Promise<PublicThreadDto> {
    const include = { messages: { where: { visibleToVisitor: true }, orderBy: { version: 'asc' as const } } };
    const row =
      isUuid(id) && (await this.db.feedback.findFirst({ where: { ...ownedBy(visit), id }, include }));
    if (!row) throw noSuchThread();
    const messages = row.messages.map((message) => toPublicMessageDto(message, visit.visitor.id));
    return { ...toPublicFeedbackDto(row), description: row.description, messages };
  }

  post(visit: KnownVisit, id: string, input: PostMessageDto): Promise<PublicMessageDto> {
    const clientMessageId = input.client_message_id || input.clientMessageId || null;
    return this.withThread(visit, id, async (tx, thread) => {
      if (thread.visitorKey !== visit.visitor.key)
        throw forbidden('Only its author can add to this feedback');
      // Duplicates are checked first, because a retry must succeed even if the thread has been closed since.
      const where = { teamId: thread.teamId, feedbackId: thread.id, clientMessageId };
      const earlier = clientMessageId && (await tx.feedbackMessage.findFirst({ where }));
      const content = {
        message: normalizeText(input.message),
        author: null,
        visibleToVisitor: true,
        clientMessageId,
      };
      return toPublicMessageDto(
        earlier || (await appendMessage(tx, thread, content, this.clock.now())),
        visit.visitor.id,
      );
    });
  }

  close(visit: KnownVisit, id: string, { action }: CloseThreadDto): Promise<PublicFeedbackDto> {
    return this.withThread(visit, id, async (tx, thread) => {
      if (thread.visitorKey !== visit.visitor.key) throw noSuchThread();
      if (!isOpen(thread)) return toPublicFeedbackDto(thread);
      const status = action === 'resolve' ? 'resolved' : 'closed';
      return toPublicFeedbackDto(
        await tx.feedback.update({
          where: rowKey(thread),
          data: { status, ...nextVersion(this.clock.now()) },
        }),
      );
    });
  }

  private withThread<Result>(
    { portal }: Visit,
    id: string,
    work: (tx: Tx, thread: Row.Feedback) => Promise<Result>,
  ): Promise<Result> {
    if (!isUuid(id)) throw noSuchThread();
    return this.db.transaction(async (tx) => {
      await lockThread(tx, portal, id);
      const thread = await tx.feedback.findFirst({ where: { ...siteKey(portal), id } });
      if (!thread) throw noSuchThread();
      return work(tx, thread);
    });
  }
}
