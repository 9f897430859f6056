import { loadActors } from '../platform/access/actors.js';
import type { SiteRef } from '../platform/access/scope.js';
import type { Row, Tx } from '../platform/database/database.js';
import { orNotFound } from '../platform/http/problem.js';
import type { ChatDeliveryDto, MessageDto } from './feedback.dto.js';
import { loadAttachments } from './thread.js';

export async function findMessage(db: Tx, site: SiteRef, id: string): Promise<Row.FeedbackMessage> {
  const where = { teamId: site.teamId, id, deletedAt: null, feedback: { siteId: site.siteId } };
  return orNotFound(await db.feedbackMessage.findFirst({ where }), 'message');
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
  const deliveryOf = await loadDeliveries(db, thread, rows);
  return rows.map((row) => ({
    id: row.id,
    message: row.message,
    visibleToVisitor: row.visibleToVisitor,
    actor: authorOf(row).map(actorOf)[0] ?? null,
    attachments: attachmentsOf(row.id),
    delivery: deliveryOf(row),
    editedAt: row.editedAt,
    createdAt: row.createdAt,
  }));
}

export async function toMessageDto(
  db: Tx,
  thread: Row.Feedback,
  row: Row.FeedbackMessage,
): Promise<MessageDto> {
  return orNotFound((await toMessageDtos(db, thread, [row]))[0], 'message');
}

/** A reply can have several deliveries, and is reported as the worst of them. */
async function loadDeliveries(db: Tx, { teamId, deviceId }: Row.Feedback, rows: Row.FeedbackMessage[]) {
  const where = { teamId, id: { in: rows.flatMap(({ deliveryIds }) => deliveryIds) } };
  const all = deviceId
    ? await db.messageDelivery.findMany({
        where,
        select: { id: true, status: true, error: true, sentAt: true },
      })
    : [];
  return ({
    actorType,
    visibleToVisitor,
    deliveryIds,
    editedAt,
  }: Row.FeedbackMessage): ChatDeliveryDto | null => {
    if (!deviceId || !actorType || !visibleToVisitor) return null;
    if (deliveryIds.length === 0)
      return { status: 'failed', error: 'The chat no longer belongs to this person.', outdated: false };
    const own = all.filter(({ id }) => deliveryIds.includes(id));
    const outdated = own.some(({ sentAt }) => sentAt && editedAt && sentAt < editedAt);
    const failed = own.find(({ status }) => status === 'failed' || status === 'cancelled');
    if (failed) return { status: 'failed', error: failed.error, outdated };
    const pending = own.find(({ status }) => status === 'pending');
    if (pending) return { status: 'pending', error: pending.error, outdated };
    return own.length > 0 ? { status: 'sent', error: null, outdated } : null;
  };
}
