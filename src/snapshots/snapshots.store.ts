import type { SiteRef } from '../platform/access/scope.js';
import type { Row, Tx } from '../platform/database/database.js';
import { queryPrepared } from '../platform/database/direct-query.js';
import { whereSite, sql, type Sql } from '../platform/database/sql.js';
export interface Freshness {
  fetchedAt: Date;
  expiresAt: Date;
}

export type NewSnapshot = SiteRef &
  Freshness &
  Pick<Row.Snapshot, 'id' | 'contentHash' | 'readableModules' | 'sizeBytes'> & { packedModules: Buffer };

/**
 * Stores a snapshot as the site's latest, makes the one before it expire, and returns its number.
 * If the latest already has this content, it refreshes that one instead and returns `null`.
 */
export async function insertSnapshotIfChanged(tx: Tx, snapshot: NewSnapshot): Promise<number | null> {
  const { id, teamId, siteId, contentHash, packedModules, readableModules, sizeBytes, fetchedAt, expiresAt } =
    snapshot;
  const [inserted] = await queryPrepared<{ number: number }>(
    tx,
    sql`
      WITH latest AS (
        SELECT number, content_hash = ${contentHash} AS is_same FROM snapshots WHERE ${whereSite(snapshot)}
        ORDER BY number DESC LIMIT 1
      ), refreshed AS (
        UPDATE snapshots SET fetched_at = ${fetchedAt}, expires_at = ${expiresAt}, readable_modules = ${readableModules}::text[]
        WHERE ${whereSite(snapshot)} AND number = (SELECT number FROM latest WHERE is_same)
      ), replaced AS (
        UPDATE snapshots SET expires_at = LEAST(expires_at, ${fetchedAt})
        WHERE ${whereSite(snapshot)} AND number = (SELECT number FROM latest WHERE NOT is_same)
      )
      INSERT INTO snapshots (
        id, team_id, site_id, number, content_hash, packed_modules, readable_modules, size_bytes,
        created_at, fetched_at, expires_at
      )
      SELECT ${id}::uuid, ${teamId}::uuid, ${siteId}::uuid, coalesce((SELECT number FROM latest), 0) + 1, ${contentHash},
        ${packedModules}, ${readableModules}::text[], ${sizeBytes}, ${fetchedAt}, ${fetchedAt}, ${expiresAt}
      WHERE NOT EXISTS (SELECT FROM latest WHERE is_same)
      RETURNING number`,
  );
  return inserted?.number ?? null;
}

/** A statement that makes sites' latest snapshots fresh. `sites` selects the team, the site and a `Freshness`. */
export const refreshingLatestSnapshots = (sites: Sql): Sql => sql`
  UPDATE snapshots SET fetched_at = seen_at, expires_at = fresh_until
  FROM (${sites}) AS seen(team_id, site_id, seen_at, fresh_until)
  WHERE (snapshots.team_id, snapshots.site_id) = (seen.team_id, seen.site_id) AND fetched_at <> seen_at
    AND number = (SELECT max(number) FROM snapshots WHERE (team_id, site_id) = (seen.team_id, seen.site_id))`;

/** Deletes one batch. A snapshot stays while it is a site's latest, or the latest in which some module could be read. */
export function deleteSnapshotsSeenBefore(db: Tx, cutoff: Date): Promise<number> {
  // The NULL that is added to the modules stands for "any newer snapshot".
  return db.$executeRaw`
    DELETE FROM snapshots WHERE (team_id, id) IN (
      SELECT team_id, id FROM snapshots old
      WHERE fetched_at < ${cutoff} AND NOT EXISTS (
        SELECT FROM unnest(old.readable_modules || NULL::text) module
        WHERE NOT EXISTS (
          SELECT FROM snapshots newer
          WHERE (newer.team_id, newer.site_id) = (old.team_id, old.site_id) AND newer.number > old.number
            AND (module IS NULL OR module = ANY(newer.readable_modules))
        )
      )
      LIMIT 1000
    )`;
}
