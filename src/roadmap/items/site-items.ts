import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { notFound } from '../../platform/http/problem.js';

/** Throws a 404 unless the items belong to the site. Foreign keys ensure only that they belong to the team. */
export async function checkItemsOfSite(
  tx: Tx,
  site: SiteRef,
  ...ids: Array<string | null | undefined>
): Promise<void> {
  const named = [...new Set(ids.filter((id) => typeof id === 'string'))];
  if (named.length === 0) return;
  const known = await tx.roadmapItem.count({ where: { ...siteKey(site), id: { in: named } } });
  if (known < named.length) throw notFound('item');
}
