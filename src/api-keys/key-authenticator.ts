import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { CallingKey } from '../platform/access/scope.js';
import { Clock, later, MINUTE } from '../platform/clock.js';
import { Database } from '../platform/database/database.js';
import { queryPrepared } from '../platform/database/direct.js';
import { sql } from '../platform/database/sql.js';
import { sha256 } from '../platform/hash.js';

export const KEY_MARK = 'cpr_';
const VISIBLE_CHARACTERS = 12;
const LAST_USE_PRECISION = 5 * MINUTE;

/** Keys are random, so a plain SHA-256 of one cannot be reversed by guessing. */
export function newKey(): { key: string; prefix: string; keyHash: string } {
  const key = KEY_MARK + randomBytes(24).toString('hex');
  return { key, prefix: key.slice(0, VISIBLE_CHARACTERS), keyHash: sha256(key) };
}

type KeyRow = Omit<CallingKey, 'type'> & { lastUsedAt: Date | null };

@Injectable()
export class KeyAuthenticator {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  /** One query, since it runs on every request. */
  async authenticate(key: string): Promise<CallingKey | null> {
    const [hash, now] = [sha256(key), this.clock.now()];
    const [row] = await queryPrepared<KeyRow>(
      this.db,
      sql`
      SELECT key.id, key.team_id AS "teamId", team.slug AS "teamSlug", key.site_id AS "siteId", key.scopes,
        key.last_used_at AS "lastUsedAt", maker.role AS "roleLimit"
      FROM api_keys key
      JOIN teams team ON team.id = key.team_id
      LEFT JOIN memberships maker ON key.personal AND (maker.team_id, maker.user_id) = (key.team_id, key.created_by_id)
      WHERE (key.key_hash = ${hash} OR (key.previous_key_hash = ${hash} AND key.previous_key_expires_at > ${now}))
        AND key.revoked_at IS NULL AND (key.expires_at IS NULL OR key.expires_at > ${now})
        AND (NOT key.personal OR maker.role IS NOT NULL)`,
    );
    if (!row) return null;

    const { lastUsedAt, ...caller } = row;
    if (!lastUsedAt || lastUsedAt < later(now, -LAST_USE_PRECISION)) {
      await this.db.apiKey.updateMany({
        where: { teamId: row.teamId, id: row.id, lastUsedAt },
        data: { lastUsedAt: now },
      });
    }
    return { type: 'api_key', ...caller };
  }
}
