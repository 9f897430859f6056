import type { SiteRef } from '../platform/access/scope.js';
import type { Row, Tx } from '../platform/database/database.js';
import { prepared } from '../platform/database/prepared-statements.js';
import { ofSite, sql, type Sql } from '../platform/database/sql.js';

type LatestSnapshot = Pick<Row.Snapshot, 'number' | 'contentHash'>;

export async function findLatestSnapshot(tx: Tx, site: SiteRef): Promise<LatestSnapshot | undefined> {
  const [latest] = await tx.$queryRaw<LatestSnapshot[]>(
    prepared(sql`
      SELECT number, content_hash AS "contentHash" FROM snapshots WHERE ${ofSite(site)} ORDER BY number DESC LIMIT 1`),
  );
  return latest;
}

/** Also makes the snapshot before it expire, since that one has now been replaced. */
export async function insertSnapshot(
  tx: Tx,
  snapshot: Omit<Row.Snapshot, 'createdAt' | 'packedModules'> & { packedModules: Buffer },
): Promise<void> {
  const {
    id,
    teamId,
    siteId,
    number,
    contentHash,
    packedModules,
    readableModules,
    sizeBytes,
    fetchedAt,
    expiresAt,
  } = snapshot;
  await tx.$executeRaw(
    prepared(sql`
      WITH replaced AS (
        UPDATE snapshots SET expires_at = LEAST(expires_at, ${fetchedAt})
        WHERE ${ofSite(snapshot)} AND number = ${number - 1}
      )
      INSERT INTO snapshots (
        id, team_id, site_id, number, content_hash, packed_modules, readable_modules, size_bytes,
        created_at, fetched_at, expires_at
      ) VALUES (
        ${id}::uuid, ${teamId}::uuid, ${siteId}::uuid, ${number}, ${contentHash}, ${packedModules},
        ${readableModules}::text[], ${sizeBytes}, ${fetchedAt}, ${fetchedAt}, ${expiresAt}
      )`),
  );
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
