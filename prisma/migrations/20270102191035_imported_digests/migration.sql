-- AlterTable
ALTER TABLE "people" ADD COLUMN     "imported_digests" JSONB;

-- AlterTable
ALTER TABLE "roadmap_items" ADD COLUMN     "imported_digests" JSONB;

-- CreateTable
CREATE TABLE "imported_releases" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "release" TEXT NOT NULL,
    "content_digest" TEXT NOT NULL,

    CONSTRAINT "imported_releases_pkey" PRIMARY KEY ("team_id","site_id","release")
);

-- CreateIndex
CREATE INDEX "former_identifiers_team_id_value_idx" ON "former_identifiers"("team_id", "value");

-- AddForeignKey
ALTER TABLE "imported_releases" ADD CONSTRAINT "imported_releases_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- The same as digestOf in src/format/import/digest.ts.
CREATE FUNCTION digest_of_imported(value jsonb) RETURNS text LANGUAGE sql AS $$
  SELECT left(encode(sha256(convert_to(coalesce(CASE jsonb_typeof(value)
    WHEN 'array' THEN array_to_string(ARRAY(SELECT jsonb_array_elements_text(value)), E'\n')
    ELSE value #>> '{}'
  END, ''), 'UTF8')), 'hex'), 12)
$$;

-- History shows what an import last gave to a field: the value that the next change replaced, or else the current one.
UPDATE roadmap_items item SET imported_digests = (
  SELECT coalesce(jsonb_object_agg(field.name, digest_of_imported(coalesce(next.replaced, field.value))), '{}')
  FROM jsonb_each(jsonb_build_object(
    'slug', item.slug, 'title', item.title, 'status', item.status, 'date', item.date, 'priority', item.priority,
    'phase', item.phase, 'tags', item.tags, 'description', item.description, 'private', item.private
  )) field (name, value)
  CROSS JOIN LATERAL (SELECT jsonb_build_array(jsonb_build_object('field', field.name)) AS pattern) named
  CROSS JOIN LATERAL (
    SELECT max(change.version) AS version FROM roadmap_changes change
    WHERE (change.team_id, change.item_id) = (item.team_id, item.id) AND via = 'import'
      AND (kind = 'created' OR fields @> named.pattern)
  ) imported
  LEFT JOIN LATERAL (
    SELECT CASE field.name WHEN 'description' THEN to_jsonb(description_before) ELSE entry -> 'from' END AS replaced
    FROM roadmap_changes change, jsonb_array_elements(change.fields) entry
    WHERE (change.team_id, change.item_id) = (item.team_id, item.id) AND change.version > imported.version
      AND entry ->> 'field' = field.name
    ORDER BY change.version LIMIT 1
  ) next ON TRUE
  WHERE imported.version IS NOT NULL AND CASE field.name
    -- These items have a slug that their file did not state.
    WHEN 'slug' THEN coalesce(item.import_source, '') NOT IN ('file', 'title')
    -- A tracker's item may have been private without a mark in its file.
    WHEN 'private' THEN coalesce(item.import_source, 'file') = 'file'
    ELSE TRUE
  END
)
WHERE source = 'manual' AND EXISTS (
  SELECT FROM roadmap_changes change WHERE (change.team_id, change.item_id) = (item.team_id, item.id) AND via = 'import'
);

-- An entry that was edited is no longer marked as imported, and one that was deleted is only in the audit log.
INSERT INTO imported_releases (team_id, site_id, release, content_digest)
SELECT known.team_id, known.site_id, release, min(content_digest)
FROM (
  SELECT team_id, site_id, regexp_replace(release, '^v', ''), digest_of_imported(to_jsonb(content))
  FROM changelog_entries WHERE release IS NOT NULL
  UNION ALL
  SELECT team_id, site_id, substring(details ->> 'title' FROM '^Version (.{1,100})$'), ''
  FROM audit_entries WHERE action = 'changelog_entry.deleted'
) known (team_id, site_id, release, content_digest)
JOIN sites ON (sites.team_id, sites.id) = (known.team_id, known.site_id)
WHERE release IS NOT NULL
  AND (known.team_id, known.site_id) IN (SELECT team_id, site_id FROM audit_entries WHERE action = 'changelog.imported')
GROUP BY known.team_id, known.site_id, release;

DROP FUNCTION digest_of_imported;

-- People have no history. The audit log says which fields were edited after an import, but not what they held.
UPDATE people SET imported_digests = (
  SELECT jsonb_object_agg(key, 'unknown'::text) FROM (
    SELECT unnest(edited.fields) INTERSECT VALUES ('externalId'), ('email'), ('name'), ('blocked')
    UNION ALL
    SELECT 'properties.' || name FROM jsonb_object_keys(people.properties) name WHERE 'properties' = ANY(edited.fields)
  ) keys (key)
)
FROM (
  SELECT edit.team_id, edit.target_id, array_agg(field) AS fields
  FROM audit_entries edit
  JOIN (
    SELECT team_id, site_id, min(created_at) AS first_at FROM audit_entries WHERE action = 'people.imported' GROUP BY team_id, site_id
  ) imports USING (team_id, site_id)
  CROSS JOIN jsonb_array_elements_text(edit.details -> 'fields') field
  WHERE edit.action = 'person.updated' AND edit.created_at >= imports.first_at
  GROUP BY edit.team_id, edit.target_id
) edited
WHERE (people.team_id, people.id) = (edited.team_id, edited.target_id);
