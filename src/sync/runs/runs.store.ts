import type { SiteRef } from '../../platform/access/scope.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { whereSite } from '../../platform/database/sql.js';
import { RUN_SIZE } from '../sync.feature.js';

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

/** In bytes, newest first. */
export async function estimateRunSizes(db: Tx, site: SiteRef, ids: string[]): Promise<number[]> {
  const rows = await db.$queryRaw<Array<{ size: number }>>`
    SELECT ${Prisma.raw(RUN_SIZE)} AS size FROM sync_runs
    WHERE ${whereSite(site)} AND id = ANY(${ids}::uuid[]) ORDER BY id DESC`;
  return rows.map(({ size }) => size);
}
