import type { Tx } from '../../platform/database/database.js';
import { type Sql, sql } from '../../platform/database/sql.js';

const TOKENS_PER_ROW = 1_000;

/** The `url` and `buttons` that a delivery was sent with. A template's are known only if the delivery has stored them. */
const SENT_LINKS = sql`CASE
  WHEN links IS NOT NULL THEN jsonb_build_object('url', links -> 0 -> 'url', 'buttons', jsonb_build_array(links - 0))
  WHEN written -> 'vars' IS NULL THEN jsonb_build_object('url', written -> 'url', 'buttons', written -> 'buttons')
END`;

const MAY_BE_PERSONAL = sql`source IN ('direct', 'follow') OR audience -> 'personIds' IS NOT NULL OR written -> 'vars' IS NOT NULL`;

/** The only way to delete deliveries, because it keeps their links. Figures stay on the message and on the day. */
async function deleteDeliveries(db: Tx, condition: Sql): Promise<number> {
  const [row] = await db.$queryRaw<Array<{ count: number }>>`
    WITH deleted AS (
      DELETE FROM message_deliveries WHERE ${condition}
      RETURNING team_id, site_id, message_id, person_id, content, links, receipt_token, sent_at, attempts, unanswered_sends
    ),
    sent AS (
      SELECT deleted.team_id, deleted.site_id, CASE WHEN ${MAY_BE_PERSONAL} THEN deleted.person_id END AS person_id,
        jsonb_strip_nulls(${SENT_LINKS}) AS content, receipt_token, row_number() OVER () / ${TOKENS_PER_ROW}::integer AS part
      FROM deleted JOIN messages message ON (message.team_id, message.id) = (deleted.team_id, deleted.message_id),
        coalesce(deleted.content, message.content) AS written
      WHERE (sent_at IS NOT NULL OR unanswered_sends > 0 OR attempts > 0) AND options -> 'trackClicks' IS DISTINCT FROM 'false'
    ),
    kept AS (
      INSERT INTO kept_links (id, team_id, site_id, person_id, content, tokens)
      SELECT gen_random_uuid(), team_id, site_id, person_id, content, array_agg(receipt_token) FROM sent
      WHERE jsonb_path_exists(content, '$.**.url') GROUP BY team_id, site_id, person_id, content, part
    )
    SELECT count(*)::integer AS count FROM deleted`;
  return row?.count ?? 0;
}

export const deleteDeliveriesOfMessage = (tx: Tx, messageId: string): Promise<number> =>
  deleteDeliveries(tx, sql`message_id = ${messageId}::uuid`);

export const deleteDeliveriesOfPerson = (tx: Tx, personId: string): Promise<number> =>
  deleteDeliveries(tx, sql`person_id = ${personId}::uuid`);

/** Deletes one batch. */
export const deleteDeliveriesBefore = (db: Tx, cutoff: Date): Promise<number> =>
  deleteDeliveries(
    db,
    sql`id = ANY(ARRAY(SELECT id FROM message_deliveries WHERE created_at < ${cutoff} AND status <> 'pending' LIMIT 10000))`,
  );
