import type { TeamScope } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { notFound } from '../../platform/http/problem.js';

/** Throws a 404 unless the items belong to the site. Foreign keys ensure only that they belong to the team. */
export async function checkItemsOfSite(
  tx: Tx,
  { teamId, siteId }: Pick<TeamScope, 'teamId' | 'siteId'>,
  ...ids: Array<string | null | undefined>
): Promise<void> {
  const named = [...new Set(ids.filter((id) => typeof id === 'string'))];
  if (named.length === 0) return;
  const known = await tx.roadmapItem.count({ where: { teamId, siteId, id: { in: named } } });
  if (known < named.length) throw notFound('item');
}
