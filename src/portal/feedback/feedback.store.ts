import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { whereSite } from '../../platform/database/sql.js';

/** Whoever writes to a thread takes this lock, so that no message slips in after the thread is closed. */
export async function lockThread(tx: Tx, site: SiteRef, id: string): Promise<void> {
  await tx.$executeRaw`SELECT 1 FROM feedback WHERE ${whereSite(site)} AND id = ${id}::uuid FOR NO KEY UPDATE`;
}

interface ThreadVersion {
  id: string;
  version: number;
  /** Whether the thread's portal is enabled. */
  enabled: boolean;
}

/** The versions of threads of any number of teams, in one statement. */
export function findThreadVersions(
  db: Tx,
  threads: Array<{ teamId: string; id: string }>,
): Promise<ThreadVersion[]> {
  const teamIds = threads.map(({ teamId }) => teamId);
  const ids = threads.map(({ id }) => id);
  return db.$queryRaw<ThreadVersion[]>`
    SELECT id, feedback.version, enabled FROM feedback JOIN portals USING (team_id, site_id)
    WHERE (team_id, id) IN (SELECT team, thread FROM unnest(${teamIds}::uuid[], ${ids}::uuid[]) AS wanted(team, thread))`;
}
