import type { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';

/**
 * Where the relative links and images in a site's texts lead: to its domain, or else to where its endpoint is. The
 * domain comes first, because an endpoint may be on a host that visitors never see.
 */
export async function findSiteUrl(db: Tx, { teamId, siteId }: SiteRef): Promise<string | null> {
  const site = await db.site.findFirst({
    where: { teamId, id: siteId },
    select: { domain: true, integration: { select: { url: true } } },
  });
  if (site?.domain) return `https://${site.domain}/`;
  return site?.integration ? new URL('/', site.integration.url).href : null;
}
