import type { Actor } from '../../platform/access/scope.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { conflict } from '../../platform/http/problem.js';
import { nextVersion } from '../core/audited-transaction.js';
import { rowKey } from '../core/site-item.js';

export const CATEGORIES = ['bug', 'feature', 'general'] as const;
export type Category = (typeof CATEGORIES)[number];

export const OPEN_STATUSES = ['new', 'waiting_for_agent', 'waiting_for_customer'] as const;
export const FEEDBACK_STATUSES = [...OPEN_STATUSES, 'resolved', 'closed'] as const;
export type FeedbackStatus = (typeof FEEDBACK_STATUSES)[number];

export const MAX_MESSAGE_LENGTH = 10_000;
const MAX_MESSAGES = 500;

export const isOpen = ({ status }: { status: FeedbackStatus }): boolean =>
  status !== 'resolved' && status !== 'closed';

interface NewMessage {
  message: string;
  /** `null` for the visitor. */
  author: Actor | null;
  visibleToVisitor: boolean;
  clientMessageId?: string | null;
}

/** The caller holds the thread's lock. */
export async function appendMessage(
  tx: Tx,
  thread: Row.Feedback,
  { author, ...content }: NewMessage,
  now: Date,
): Promise<Row.FeedbackMessage> {
  const own = { teamId: thread.teamId, feedbackId: thread.id };
  if (content.visibleToVisitor && !isOpen(thread))
    throw conflict('thread_closed', `This conversation is ${thread.status}, and takes no more messages.`);
  if ((await tx.feedbackMessage.count({ where: own })) >= MAX_MESSAGES)
    throw conflict('thread_full', `A conversation holds at most ${MAX_MESSAGES} messages. Start another.`);

  const status = author ? ('waiting_for_customer' as const) : ('waiting_for_agent' as const);
  const { version } = await tx.feedback.update({
    where: rowKey(thread),
    // A note leaves no trace that the visitor could see.
    data: content.visibleToVisitor ? { status, ...nextVersion(now) } : { version: { increment: 1 } },
  });
  return tx.feedbackMessage.create({
    data: { ...own, ...content, version, actorType: author?.type, actorId: author?.id, createdAt: now },
  });
}
