import type { SiteRef } from '../../platform/access/scope.js';
import { addMs, DAY } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { allOf, sql, whereSite } from '../../platform/database/sql.js';
import type { TimeRange } from '../events/time-groups.js';

export const SHIP_DAY_SOURCES = ['set', 'status', 'changelog', 'date'] as const;

export interface ShippedItemRow {
  id: string;
  title: string;
  source: (typeof SHIP_DAY_SOURCES)[number];
  /** For `set` and `date`, the start of that day in UTC. */
  at: Date;
}

/**
 * Completed items, with the best evidence of when each shipped. An item that was already completed when Copper first saw
 * it has no change of status to go by. A day in the future, such as that of a scheduled changelog entry, is no evidence.
 */
export function listShippedItems(
  db: Tx,
  site: SiteRef,
  now: Date,
  {
    itemId,
    afterId,
    period,
    limit,
  }: { itemId?: string; afterId?: string; period?: TimeRange; limit: number },
): Promise<ShippedItemRow[]> {
  const ofItem = sql`team_id = item.team_id AND item_id = item.id`;
  const condition = allOf(
    whereSite(site),
    sql`status = 'completed' AND removed_at IS NULL`,
    itemId && sql`id = ${itemId}::uuid`,
    afterId && sql`id > ${afterId}::uuid`,
    period && sql`at >= ${period.since}::timestamptz AND at < ${period.before}::timestamptz`,
  );
  return queryDirect(
    db,
    sql`
    SELECT id, title, evidence.source, at FROM roadmap_items item, LATERAL (
      SELECT source, at FROM (VALUES
        (1, 'set', (SELECT min(shipped_on)::timestamptz FROM item_measures WHERE ${ofItem})),
        (2, 'status', (
          SELECT max(created_at) FROM roadmap_changes
          WHERE ${ofItem} AND kind <> 'created' AND fields::jsonb @> '[{"field": "status", "to": "completed"}]'
        )),
        (3, 'changelog', (SELECT min(published_at) FROM changelog_entries WHERE ${ofItem})),
        (4, 'date', item.date::timestamptz)
      ) AS candidate(rank, source, at)
      WHERE at < ${addMs(now, DAY)}::timestamptz ORDER BY rank LIMIT 1
    ) evidence
    WHERE ${condition} ORDER BY id LIMIT ${limit}`,
  );
}
