import { byIdOrSlug } from '../platform/access/reference.js';
import type { TeamScope } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import { orNotFound } from '../platform/http/problem.js';

/** The sites that a list may cover, as a condition for Prisma. `inSites` turns it into one for SQL. */
export interface SiteFilter {
  teamId: string;
  siteId?: { in: string[] };
}

/** Narrows a scope to the sites that a query names. One that the caller cannot see is a 404. */
export async function filterSites(db: Tx, scope: TeamScope, references: string[] = []): Promise<SiteFilter> {
  const { teamId } = scope;
  const siteIds =
    references.length > 0 ? await findSiteIds(db, scope, references) : scope.siteId ? [scope.siteId] : null;
  return { teamId, ...(siteIds && { siteId: { in: siteIds } }) };
}

async function findSiteIds(db: Tx, { teamId, siteId }: TeamScope, references: string[]): Promise<string[]> {
  const sites = await db.site.findMany({
    where: { teamId, id: siteId, OR: references.map(byIdOrSlug) },
    select: { id: true, slug: true },
  });
  const named = (reference: string) =>
    sites.find(({ id, slug }) => id === reference.toLowerCase() || slug === reference);
  return references.map((reference) => orNotFound(named(reference), 'site').id);
}
