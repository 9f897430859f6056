import type { Tx } from '../../platform/database/database.js';

/**
 * If an entry's notifications are due, writes one for each visitor who voted for its item or asked for it.
 * A visitor who already has one for this entry gets no second.
 */
export async function insertDueNotifications(
  tx: Tx,
  teamId: string,
  entryId: string,
  now: Date,
): Promise<void> {
  await tx.$executeRaw`
    WITH entry AS (
      UPDATE changelog_entries SET notify_at = NULL
      WHERE team_id = ${teamId}::uuid AND id = ${entryId}::uuid AND notify_at <= ${now} RETURNING team_id, id, item_id
    )
    INSERT INTO notifications (id, team_id, entry_id, visitor_key, created_at)
    SELECT gen_random_uuid(), entry.team_id, entry.id, visitor_key, ${now} FROM entry, LATERAL (
      SELECT visitor_key FROM votes WHERE (team_id, item_id) = (entry.team_id, entry.item_id) AND type = 'up'
      UNION
      SELECT visitor_key FROM feedback
      WHERE (team_id, item_id) = (entry.team_id, entry.item_id) AND visitor_key IS NOT NULL
    ) waiting
    ON CONFLICT DO NOTHING`;
}
