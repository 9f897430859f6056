import type { SiteRef } from '../platform/access/scope.js';
import { addMs, SECOND } from '../platform/clock.js';
import type { Row, Tx } from '../platform/database/database.js';
import { type Sql, sql } from '../platform/database/sql.js';

export type NotificationSubject = Pick<Row.Notification, 'type'> &
  Partial<
    Pick<
      Row.Notification,
      'entryId' | 'feedbackId' | 'messageId' | 'itemId' | 'ideaId' | 'commentId' | 'status'
    >
  >;

/** What these notifications quote has been edited or is being taken back, so a message that still waits must not go out as it is. */
export class NotificationsOutdated {
  constructor(
    readonly site: SiteRef,
    readonly subject: { feedbackId: string; messageId: string } | { commentId: string } | { entryId: string },
  ) {}
}

/** An item is often completed and announced in one go, and a phone should then ring once. */
const WAIT_FOR_CHANGELOG = 10 * SECOND;

export const onePerson = (id: string): Sql => sql`SELECT ${id}::uuid`;

/**
 * Notifies the people whose ids `recipients` selects. A job then tells those who have a proved address or a device. Nobody is
 * told twice of one changelog entry. The caller holds a lock on the site's people.
 */
export async function insertNotifications(
  tx: Tx,
  { teamId }: SiteRef,
  recipients: Sql,
  subject: NotificationSubject,
  now: Date,
): Promise<void> {
  const {
    type,
    entryId = null,
    feedbackId = null,
    messageId = null,
    itemId = null,
    ideaId = null,
    commentId = null,
    status = null,
  } = subject;
  const sendAt = status === 'completed' ? addMs(now, WAIT_FOR_CHANGELOG) : now;
  await tx.$executeRaw`
    INSERT INTO notifications (id, team_id, person_id, type, entry_id, feedback_id, message_id, item_id, idea_id, comment_id, status, send_at, created_at)
    SELECT gen_random_uuid(), team_id, id, ${type}::notification_type, ${entryId}::uuid, ${feedbackId}::uuid, ${messageId}::uuid,
      ${itemId}::uuid, ${ideaId}::uuid, ${commentId}::uuid, ${status}::text,
      CASE WHEN (SELECT true FROM devices WHERE person_id = people.id AND ended_at IS NULL AND channel <> 'mail' LIMIT 1) THEN ${sendAt}::timestamptz
        WHEN email_verified_at IS NOT NULL AND receives_mail THEN ${now}::timestamptz END, ${now}
    FROM people WHERE team_id = ${teamId}::uuid AND id IN (${recipients})
    ON CONFLICT DO NOTHING`;
}

/** No message is composed from them until the transaction ends. */
export function lockNotifications(
  tx: Tx,
  { site, subject }: NotificationsOutdated,
): Promise<Array<Pick<Row.Notification, 'personId' | 'mailId' | 'deliveryId'>>> {
  const condition =
    'entryId' in subject
      ? sql`entry_id = ${subject.entryId}::uuid`
      : 'commentId' in subject
        ? sql`comment_id = ${subject.commentId}::uuid`
        : sql`feedback_id = ${subject.feedbackId}::uuid AND message_id = ${subject.messageId}::uuid`;
  return tx.$queryRaw`
    SELECT person_id AS "personId", mail_id AS "mailId", delivery_id AS "deliveryId" FROM notifications
    WHERE team_id = ${site.teamId}::uuid AND ${condition} AND (send_at IS NOT NULL OR mail_id IS NOT NULL OR delivery_id IS NOT NULL)
    FOR NO KEY UPDATE`;
}

/** Mails or deliveries, each with its recipient. */
type Sends = Array<{ id: string; personId: string }>;

async function updateNotificationsOf(tx: Tx, sends: Sends, changes: Sql): Promise<void> {
  if (sends.length === 0) return;
  await tx.$executeRaw`
    UPDATE notifications SET ${changes}
    WHERE person_id = ANY(${sends.map(({ personId }) => personId)}::uuid[])
      AND coalesce(mail_id, delivery_id) = ANY(${sends.map(({ id }) => id)}::uuid[])`;
}

/** They keep their delivery's id, which tells the sender not to try the devices again. */
export const mailNotificationsInstead = (
  tx: Tx,
  deliveries: Sends,
  reason: string,
  now: Date,
): Promise<void> => updateNotificationsOf(tx, deliveries, sql`send_at = ${now}, send_error = ${reason}`);

export const markNotificationsUnsent = (tx: Tx, deliveries: Sends, reason: string): Promise<void> =>
  updateNotificationsOf(tx, deliveries, sql`delivery_id = NULL, send_error = ${reason}`);

export const sendNotificationsAgain = (tx: Tx, sends: Sends, now: Date): Promise<void> =>
  updateNotificationsOf(tx, sends, sql`send_at = ${now}, mail_id = NULL, delivery_id = NULL`);
