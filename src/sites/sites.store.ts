import type { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import { allOf, type Sql, sql } from '../platform/database/sql.js';
import { notFound } from '../platform/http/problem.js';
import type { SiteFilter } from './site-filter.js';

/**
 * Every transaction that changes a site or its data takes this lock first. Writers therefore run one at a time, and
 * cannot deadlock. The statement returns no row if the site has been deleted.
 */
export const lockingSite = ({ teamId, siteId }: SiteRef): Sql =>
  sql`SELECT 1 FROM sites WHERE team_id = ${teamId}::uuid AND id = ${siteId}::uuid FOR NO KEY UPDATE`;

/** False if the site has been deleted. */
export const tryLockSite = async (tx: Tx, site: SiteRef): Promise<boolean> =>
  (await tx.$executeRaw(lockingSite(site))) > 0;

export async function lockSite(tx: Tx, site: SiteRef): Promise<void> {
  if (!(await tryLockSite(tx, site))) throw notFound('site');
}

export const inSites = ({ teamId, siteId }: SiteFilter): Sql =>
  allOf(sql`team_id = ${teamId}::uuid`, siteId && sql`site_id = ANY(${siteId.in}::uuid[])`);
