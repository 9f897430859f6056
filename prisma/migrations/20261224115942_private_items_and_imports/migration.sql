-- AlterTable
ALTER TABLE "changelog_entries" ADD COLUMN     "imported" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "roadmap_items" ADD COLUMN     "import_key" TEXT,
ADD COLUMN     "import_source" TEXT,
ADD COLUMN     "imported_votes" INTEGER,
ADD COLUMN     "private" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "search_visible" TEXT;

-- CreateTable
CREATE TABLE "site_upgrades" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "due_at" TIMESTAMPTZ(3) NOT NULL,
    "lease_id" UUID,
    "lease_expires_at" TIMESTAMPTZ(3),

    CONSTRAINT "site_upgrades_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "import_mappings" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "columns" JSONB NOT NULL,
    "status_map" JSONB NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "import_mappings_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateIndex
CREATE INDEX "site_upgrades_due_at_idx" ON "site_upgrades"("due_at");

-- CreateIndex
CREATE INDEX "site_upgrades_team_id_due_at_idx" ON "site_upgrades"("team_id", "due_at");

-- AddForeignKey
ALTER TABLE "site_upgrades" ADD CONSTRAINT "site_upgrades_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "import_mappings" ADD CONSTRAINT "import_mappings_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Search is folded anew, and endpoints' private items are hidden, by a job that works through these rows.
INSERT INTO site_upgrades (team_id, site_id, due_at) SELECT team_id, id, created_at FROM sites;

-- Version 0.1.0 read some files differently. An import recognizes its items by the title that it last gave them.
UPDATE roadmap_items item SET import_source = '0.1.0', import_key = coalesce((
  SELECT field ->> 'to' FROM roadmap_changes change, jsonb_array_elements(change.fields) field
  WHERE (change.team_id, change.item_id) = (item.team_id, item.id) AND change.version <= imported.version
    AND field ->> 'field' = 'title'
  ORDER BY change.version DESC LIMIT 1
), item.title)
FROM (
  SELECT team_id, item_id, max(version) AS version FROM roadmap_changes WHERE via = 'import' GROUP BY team_id, item_id
) imported
WHERE (item.team_id, item.id) = (imported.team_id, imported.item_id) AND item.source = 'manual';
