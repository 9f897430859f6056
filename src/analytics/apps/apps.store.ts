import type { Tx } from '../../platform/database/database.js';
import { queryPrepared } from '../../platform/database/direct-query.js';
import { sql } from '../../platform/database/sql.js';
import type { CallingApp } from './app.js';

export async function findAppByKey(
  db: Tx,
  keyHash: string,
): Promise<(CallingApp & { lastUsedAt: Date | null }) | undefined> {
  const [app] = await queryPrepared<CallingApp & { lastUsedAt: Date | null }>(
    db,
    sql`
    SELECT key.team_id AS "teamId", key.site_id AS "siteId", app_id AS "appId", key.id AS "keyId", type AS "keyType",
      platform, bundle_id AS "bundleId", last_used_at AS "lastUsedAt"
    FROM app_keys key JOIN apps ON (apps.team_id, apps.id) = (key.team_id, app_id) WHERE key_hash = ${keyHash}`,
  );
  return app;
}

/** It does not wait for a key that is being deleted with its app. */
export async function recordKeyUse(db: Tx, keyHash: string, now: Date): Promise<void> {
  await db.$executeRaw`
    UPDATE app_keys SET last_used_at = ${now}
    WHERE key_hash = (SELECT key_hash FROM app_keys WHERE key_hash = ${keyHash} FOR NO KEY UPDATE SKIP LOCKED)`;
}
