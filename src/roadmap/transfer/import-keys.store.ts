import type { KnownItem } from '../../format/import/identity.js';
import type { ToolKey } from '../../format/import/sources.js';
import type { StoredVisibility } from '../../format/import/visibility.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { sql, whereSite } from '../../platform/database/sql.js';

export interface ImportTarget extends KnownItem, StoredVisibility {}

export interface ImportKey extends ToolKey {
  slug: string;
  isUnpublished: boolean;
}

/** In `import_source`, this comes before the kind of key while the item waits for the team to publish it. */
const UNPUBLISHED = 'unpublished:';

/** All of a site's items, with what an import recognizes them by. */
export function loadImportTargets(tx: Tx, site: SiteRef): Promise<ImportTarget[]> {
  return queryDirect<ImportTarget>(
    tx,
    sql`
      SELECT slug, title, removed_at IS NOT NULL AS "isRemoved", source = 'synced' AS "isSynced",
        regexp_replace(import_source, ${`^${UNPUBLISHED}`}, '') AS "importSource", import_key AS "importKey",
        private AS "isPrivate", coalesce(starts_with(import_source, ${UNPUBLISHED}), FALSE) AS "isUnpublished",
        CASE WHEN private THEN coalesce((
          SELECT via = 'edit' FROM roadmap_changes change
          WHERE (change.team_id, change.item_id) = (item.team_id, item.id) AND fields @> '[{"field": "private"}]'
          ORDER BY change.version DESC LIMIT 1
        ), FALSE) ELSE FALSE END AS "isPrivateByHand"
      FROM roadmap_items item WHERE ${whereSite(site)} ORDER BY id`,
  );
}

/** The keys are not part of an item, so they make no new version. */
export async function saveImportKeys(tx: Tx, site: SiteRef, keys: ImportKey[]): Promise<void> {
  if (keys.length === 0) return;
  // No join, because Postgres plans one that takes minutes while its statistics still take the site for empty.
  const bySlug = JSON.stringify(
    Object.fromEntries(
      keys.map(({ slug, source, id, isUnpublished }) => [
        slug,
        { source: isUnpublished ? UNPUBLISHED + source : source, id },
      ]),
    ),
  );
  await queryDirect(
    tx,
    sql`
      UPDATE roadmap_items SET (import_source, import_key) = (
        SELECT sent ->> 'source', sent ->> 'id' FROM jsonb_extract_path(${bySlug}::jsonb, slug) AS sent)
      WHERE ${whereSite(site)} AND slug = ANY(${keys.map(({ slug }) => slug)}::text[])`,
  );
}
