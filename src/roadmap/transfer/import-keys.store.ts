import type { ImportedDigests } from '../../format/import/digest.js';
import type { KnownItem } from '../../format/import/identity.js';
import type { StoredHistory } from '../../format/import/read-upload.js';
import type { ToolKey } from '../../format/import/sources.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { sql, whereSite } from '../../platform/database/sql.js';

export interface ImportTarget extends KnownItem, StoredHistory {}

export interface ImportKey extends Partial<ToolKey> {
  slug: string;
  isUnpublished: boolean;
  digests: ImportedDigests;
}

/** All of a site's items, with what an import recognizes them by. */
export function loadImportTargets(tx: Tx, site: SiteRef): Promise<ImportTarget[]> {
  return queryDirect<ImportTarget>(
    tx,
    sql`
      SELECT slug, title, removed_at IS NOT NULL AS "isRemoved", source = 'synced' AS "isSynced",
        import_source AS "importSource", import_key AS "importKey", private AS "isPrivate", awaits_publishing AS "isUnpublished",
        CASE WHEN private THEN coalesce((
          SELECT via = 'edit' FROM roadmap_changes change
          WHERE (change.team_id, change.item_id) = (item.team_id, item.id) AND fields @> '[{"field": "private"}]'
          ORDER BY change.version DESC LIMIT 1
        ), FALSE) ELSE FALSE END AS "isPrivateByHand",
        CASE WHEN removed_at IS NOT NULL AND source = 'manual' THEN coalesce((
          SELECT via = 'edit' FROM roadmap_changes change
          WHERE (change.team_id, change.item_id) = (item.team_id, item.id) AND kind = 'removed'
          ORDER BY change.version DESC LIMIT 1
        ), FALSE) ELSE FALSE END AS "isRemovedByHand",
        imported_digests AS "importedDigests"
      FROM roadmap_items item WHERE ${whereSite(site)} ORDER BY id`,
  );
}

/** The keys are not part of an item, so they make no new version. */
export async function saveImportKeys(tx: Tx, site: SiteRef, keys: ImportKey[]): Promise<void> {
  if (keys.length === 0) return;
  // No join, because Postgres plans one that takes minutes while its statistics still take the site for empty.
  const bySlug = JSON.stringify(Object.fromEntries(keys.map(({ slug, ...key }) => [slug, key])));
  await queryDirect(
    tx,
    sql`
      UPDATE roadmap_items SET (import_source, import_key, awaits_publishing, imported_digests) = (
        SELECT coalesce(sent ->> 'source', import_source), coalesce(sent ->> 'id', import_key), (sent -> 'isUnpublished')::boolean,
          sent -> 'digests'
        FROM jsonb_extract_path(${bySlug}::jsonb, slug) AS sent)
      WHERE ${whereSite(site)} AND slug = ANY(${keys.map(({ slug }) => slug)}::text[])`,
  );
}
