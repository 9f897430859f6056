import { byIdOrSlug } from '../../platform/access/reference.js';
import type { Role } from '../../platform/access/roles.js';
import type { Database } from '../../platform/database/database.js';
import { queryPrepared } from '../../platform/database/direct-query.js';
import { sql } from '../../platform/database/sql.js';

interface Membership {
  teamId: string;
  role: Role;
  /** The team requires two-factor authentication, and the member does not have it. */
  lacksTwoFactor: boolean;
}

/** It runs on every request with a session, so it is one statement. `team` is a slug or an id. */
export async function findMembership(
  db: Database,
  userId: string,
  team: string,
): Promise<Membership | undefined> {
  const key = byIdOrSlug(team);
  const [membership] = await queryPrepared<Membership>(
    db,
    sql`
      SELECT team.id AS "teamId", member.role,
        team.requires_two_factor AND account.two_factor_enabled_at IS NULL AS "lacksTwoFactor"
      FROM memberships member
      JOIN teams team ON team.id = member.team_id
      JOIN users account ON account.id = member.user_id
      WHERE member.user_id = ${userId}::uuid AND member.suspended_at IS NULL
        AND ${'id' in key ? sql`team.id = ${key.id}::uuid` : sql`team.slug = ${key.slug}`}`,
  );
  return membership;
}
