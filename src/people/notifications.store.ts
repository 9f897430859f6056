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
