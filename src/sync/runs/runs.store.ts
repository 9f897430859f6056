import type { Tx } from '../../platform/database/database.js';

/** Deletes one batch. A site's latest run stays, so that a paused site still shows what last happened. */
export function deleteRunsBefore(db: Tx, cutoff: Date): Promise<number> {
  return db.$executeRaw`
    DELETE FROM sync_runs WHERE (team_id, site_id, id) IN (
      SELECT team_id, site_id, id FROM sync_runs old
      WHERE started_at < ${cutoff} AND EXISTS (
        SELECT FROM sync_runs newer WHERE (newer.team_id, newer.site_id) = (old.team_id, old.site_id) AND newer.id > old.id
      )
      LIMIT 10000
    )`;
}
