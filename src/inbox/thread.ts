import { firstCharacters, isLongerThan } from '../format/text/characters.js';
import { addressTie, appUserTie } from '../platform/copies/ties.js';
import type { Row, Tx } from '../platform/database/database.js';
import { rowKey } from '../platform/database/sql.js';
import { toSingleLine } from '../platform/mail/mail.js';
import { AS_ATTACHMENTS, type UploadDto } from '../uploads/upload.dto.js';

export const CATEGORIES = ['bug', 'feature', 'general'] as const;
export type Category = (typeof CATEGORIES)[number];

export const OPEN_STATUSES = ['new', 'waiting_for_agent', 'waiting_for_customer'] as const;
export const FEEDBACK_STATUSES = [...OPEN_STATUSES, 'resolved', 'closed'] as const;
export type FeedbackStatus = (typeof FEEDBACK_STATUSES)[number];

export const FEEDBACK_SOURCES = ['portal', 'api', 'form', 'telegram', 'max', 'app'] as const;
export type FeedbackSource = (typeof FEEDBACK_SOURCES)[number];

export const MAX_MESSAGE_LENGTH = 10_000;

export const isOpen = ({ status }: { status: FeedbackStatus }): boolean =>
  status !== 'resolved' && status !== 'closed';

/** The files of one message, or with `null` those of the thread's opening text. */
export async function loadAttachments(
  db: Tx,
  { teamId, id }: Pick<Row.Feedback, 'teamId' | 'id'>,
): Promise<(messageId: string | null) => UploadDto[]> {
  const rows = await db.upload.findMany({
    ...AS_ATTACHMENTS,
    select: { ...AS_ATTACHMENTS.select, messageId: true },
    where: { teamId, feedbackId: id },
  });
  return (wanted) => rows.flatMap(({ messageId, ...upload }) => (messageId === wanted ? [upload] : []));
}

/** The title of a thread that has none of its own. */
export function titleOf(text: string): string {
  const line = toSingleLine(text.trim().split('\n', 1)[0] ?? '');
  return isLongerThan(line, 80) ? `${firstCharacters(line, 79)}…` : line || 'No subject';
}

/** Makes live streams look again, without counting as activity. */
export const touchThread = (tx: Tx, thread: Row.Feedback): Promise<Row.Feedback> =>
  tx.feedback.update({ where: rowKey(thread), data: { version: { increment: 1 } } });

/** Ties a copy of a thread's text to whoever may have written it. */
export function authorTiesOf(thread: Row.Feedback): string[] {
  const { personId, email, source, browserInfo } = thread;
  const userId = source === 'app' && (browserInfo as { user_id?: string } | null)?.user_id;
  return [personId, email && addressTie(thread, email), userId && appUserTie(thread, userId)].flatMap(
    (tie) => tie || [],
  );
}
