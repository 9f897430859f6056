import type { CallingKey } from '../platform/access/scope.js';
import { Database } from '../platform/database/database.js';
import { queryPrepared } from '../platform/database/direct-query.js';
import { sql } from '../platform/database/sql.js';

type ActiveKey = Omit<CallingKey, 'type'> & { lastUsedAt: Date | null };

/** It runs on every request with a key, so it is one statement and bypasses Prisma. */
export async function findActiveKey(db: Database, hash: string, now: Date): Promise<ActiveKey | undefined> {
  const [key] = await queryPrepared<ActiveKey>(
    db,
    sql`
      SELECT key.id, key.team_id AS "teamId", team.slug AS "teamSlug", key.site_id AS "siteId", key.scopes,
        key.last_used_at AS "lastUsedAt", maker.role AS "roleLimit",
        key.personal AND team.requires_two_factor
          AND (SELECT two_factor_enabled_at IS NULL FROM users WHERE id = maker.user_id) AS "makerLacksTwoFactor"
      FROM api_keys key
      JOIN teams team ON team.id = key.team_id
      LEFT JOIN memberships maker ON key.personal AND (maker.team_id, maker.user_id) = (key.team_id, key.created_by_id)
      WHERE (key.key_hash = ${hash} OR (key.previous_key_hash = ${hash} AND key.previous_key_expires_at > ${now}))
        AND key.revoked_at IS NULL AND (key.expires_at IS NULL OR key.expires_at > ${now})
        AND (NOT key.personal OR maker.role IS NOT NULL)`,
  );
  return key;
}

/**
 * Its commit does not wait for the disk, which another team's large sync may keep busy. A crash of Postgres can lose
 * this time, and nothing else.
 */
export async function recordUse(
  db: Database,
  { teamId, id, lastUsedAt }: ActiveKey,
  now: Date,
): Promise<void> {
  await db.$executeRaw`
    UPDATE api_keys SET last_used_at = ${now}
    WHERE team_id = ${teamId}::uuid AND id = ${id}::uuid AND last_used_at IS NOT DISTINCT FROM ${lastUsedAt}::timestamptz
      AND set_config('synchronous_commit', 'off', true) = 'off'`;
}
