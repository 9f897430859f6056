import type { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import { notFound } from '../platform/http/problem.js';

/**
 * Whoever changes a site or its data takes this lock first. So writers take turns, each sees what the last
 * one wrote, and none deadlocks with another. False if the site is gone.
 */
export async function tryLockSite(tx: Tx, { teamId, siteId }: SiteRef): Promise<boolean> {
  const rows = await tx.$executeRaw`
    SELECT 1 FROM sites WHERE team_id = ${teamId}::uuid AND id = ${siteId}::uuid FOR NO KEY UPDATE`;
  return rows === 1;
}

export async function lockSite(tx: Tx, site: SiteRef): Promise<void> {
  if (!(await tryLockSite(tx, site))) throw notFound('site');
}
