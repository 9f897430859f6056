import type { KnownItem } from '../../format/import/identity.js';
import type { ToolKey } from '../../format/import/sources.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { sql, whereSite } from '../../platform/database/sql.js';

export interface ImportTarget extends KnownItem {
  /** It is private, and the last to say so was an edit in Copper. */
  isPrivateByHand: boolean;
}

/** All of a site's items, with what an import recognizes them by. */
export function loadImportTargets(tx: Tx, site: SiteRef): Promise<ImportTarget[]> {
  return queryDirect<ImportTarget>(
    tx,
    sql`
      SELECT slug, title, removed_at IS NOT NULL AS "isRemoved", source = 'synced' AS "isSynced",
        import_source AS "importSource", import_key AS "importKey",
        CASE WHEN private THEN coalesce((
          SELECT via = 'edit' FROM roadmap_changes change
          WHERE (change.team_id, change.item_id) = (item.team_id, item.id) AND fields @> '[{"field": "private"}]'
          ORDER BY change.version DESC LIMIT 1
        ), FALSE) ELSE FALSE END AS "isPrivateByHand"
      FROM roadmap_items item WHERE ${whereSite(site)} ORDER BY id`,
  );
}

/** The keys are not part of an item, so they make no new version. */
export async function saveImportKeys(
  tx: Tx,
  site: SiteRef,
  keys: Array<ToolKey & { slug: string }>,
): Promise<void> {
  if (keys.length === 0) return;
  // The subquery makes Postgres look each slug up, even while it still takes the site for empty.
  await queryDirect(
    tx,
    sql`
      UPDATE roadmap_items item SET import_source = sent.source, import_key = sent.id
      FROM json_to_recordset(${JSON.stringify(keys)}::json) AS sent(slug text, source text, id text), LATERAL (
        SELECT id AS item_id FROM roadmap_items WHERE ${whereSite(site)} AND slug = sent.slug LIMIT 1
      ) found
      WHERE (item.team_id, item.id) = (${site.teamId}::uuid, found.item_id)`,
  );
}
