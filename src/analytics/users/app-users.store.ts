// The callers of the statements that change something hold `lockAnalytics`.
import type { SiteRef } from '../../platform/access/scope.js';
import { arrayOf } from '../../platform/database/array-parameter.js';
import type { Tx } from '../../platform/database/database.js';
import { queryDirect, queryPrepared } from '../../platform/database/direct-query.js';
import { sql, type Sql, whereSite } from '../../platform/database/sql.js';
import { newId } from '../../platform/ids.js';

/** Stores the users who are new. Gives, for each anonymous id among them that has been claimed, its user id. */
export async function registerAppUsers(
  tx: Tx,
  site: SiteRef,
  userIds: string[],
  now: Date,
): Promise<Map<string, string>> {
  if (userIds.length === 0) return new Map();
  const rows = await queryDirect<{ userId: string; claimedBy: string | null }>(
    tx,
    sql`
    WITH given(ids) AS MATERIALIZED (SELECT ${arrayOf('text', userIds)})
    SELECT user_id AS "userId", max(claimed_by) AS "claimedBy" FROM (
      SELECT user_id, claimed_by, TRUE AS is_stored FROM app_users
      WHERE site_id = ${site.siteId}::uuid AND user_id = ANY((SELECT ids FROM given)::text[])
      UNION ALL SELECT unnest(ids), NULL, FALSE FROM given
    ) both_kinds
    GROUP BY user_id HAVING NOT bool_or(is_stored) OR max(claimed_by) IS NOT NULL`,
  );
  const added = rows.flatMap(({ userId, claimedBy }) => (claimedBy ? [] : [{ id: newId(), userId }]));
  if (added.length > 0)
    await queryPrepared(
      tx,
      sql`
      INSERT INTO app_users (team_id, site_id, id, user_id, created_at)
      SELECT ${site.teamId}::uuid, ${site.siteId}::uuid, id, "userId", ${now}::timestamptz
      FROM json_to_recordset(${JSON.stringify(added)}::json) AS given(id uuid, "userId" text)`,
    );
  return new Map(rows.flatMap(({ userId, claimedBy }) => (claimedBy ? [[userId, claimedBy] as const] : [])));
}

/** Whoever deletes users calls this, so that `StoredUsers` forgets them in every process. */
export async function countUserDeletion(tx: Tx, site: SiteRef): Promise<void> {
  await tx.$executeRaw`UPDATE analytics_state SET user_deletions = user_deletions + 1 WHERE ${whereSite(site)}`;
}

/** Deletes those of these users about whom nothing is stored but their id and the anonymous ids that they have claimed. */
export async function deleteBareUsers(tx: Tx, site: SiteRef, userIds: string[]): Promise<void> {
  if (userIds.length === 0) return;
  const { siteId } = site;
  const rowsIn = (table: Sql) =>
    sql`SELECT FROM ${table} other WHERE (other.site_id, other.user_id) = (app_users.site_id, app_users.user_id)`;
  await countUserDeletion(tx, site);
  await tx.$executeRaw`
    WITH deleted AS (
      DELETE FROM app_users
      WHERE site_id = ${siteId}::uuid AND user_id = ANY(${userIds}::text[])
        AND properties = '{}' AND questionnaires_dismissed_at IS NULL AND claimed_by IS NULL
        AND NOT EXISTS (${rowsIn(sql`event_attachments`)}) AND NOT EXISTS (${rowsIn(sql`questionnaire_responses`)})
        AND NOT EXISTS (SELECT FROM feedback WHERE ${isFeedbackOf(siteId, sql`app_users.user_id`)})
      RETURNING user_id
    )
    DELETE FROM app_users WHERE site_id = ${siteId}::uuid AND claimed_by = ANY(ARRAY(SELECT user_id FROM deleted))`;
}

/** The index holds a hash, because a portal's visitor can send a value of any length under this name. */
const isFeedbackOf = (siteId: string, userId: Sql) => sql`
  feedback.site_id = ${siteId}::uuid AND source = 'app' AND browser_info ->> 'user_id' = ${userId}
  AND md5(browser_info ->> 'user_id') = md5(${userId})`;

export function listFeedbackOf(
  tx: Tx,
  { siteId }: SiteRef,
  userId: string,
): Promise<Array<{ id: string; createdAt: Date }>> {
  return tx.$queryRaw`SELECT id, created_at AS "createdAt" FROM feedback WHERE ${isFeedbackOf(siteId, sql`${userId}::text`)}`;
}

export async function reassignFeedback(
  tx: Tx,
  { siteId }: SiteRef,
  fromUserId: string,
  toUserId: string,
): Promise<void> {
  await tx.$executeRaw`
    UPDATE feedback SET browser_info = browser_info || jsonb_build_object('user_id', ${toUserId}::text)
    WHERE ${isFeedbackOf(siteId, sql`${fromUserId}::text`)}`;
}
