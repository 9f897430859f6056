-- AlterTable
ALTER TABLE "integrations" ADD COLUMN "body_fingerprint" TEXT;

-- CreateTable
CREATE TABLE "sync_reports" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "modules" JSONB,
    "warnings" JSONB NOT NULL,
    "omitted_warnings" INTEGER NOT NULL,

    CONSTRAINT "sync_reports_pkey" PRIMARY KEY ("team_id","id")
);

-- The runs are copied to a new table, which is quicker than an update and leaves no dead rows.
-- A site's runs that have the same report then share it, under the id of the first of them.
CREATE UNLOGGED TABLE runs_with_reports AS
SELECT id, team_id, site_id, trigger, status, changed, not_modified, error_code, error_message, duration_ms, started_at,
  CASE WHEN digest IS NOT NULL THEN first_value(id) OVER (PARTITION BY team_id, site_id, digest ORDER BY id) END AS report_id
FROM (
  SELECT *, CASE WHEN modules IS NOT NULL OR warnings <> '[]' OR omitted_warnings > 0
    THEN sha256(convert_to(concat(modules, warnings, omitted_warnings), 'UTF8')) END AS digest
  FROM sync_runs OFFSET 0
) runs;

INSERT INTO sync_reports (id, team_id, site_id, modules, warnings, omitted_warnings)
SELECT id, team_id, site_id, modules, warnings, omitted_warnings
FROM sync_runs JOIN (SELECT team_id, site_id, id FROM runs_with_reports WHERE report_id = id) firsts USING (team_id, site_id, id);

TRUNCATE sync_runs;
ALTER TABLE "sync_runs" DROP CONSTRAINT "sync_runs_team_id_site_id_fkey", DROP CONSTRAINT "sync_runs_pkey",
  DROP COLUMN "modules", DROP COLUMN "warnings", DROP COLUMN "omitted_warnings", ADD COLUMN "report_id" UUID;

-- In the order of time, which the index on started_at relies on.
INSERT INTO sync_runs (
  id, team_id, site_id, trigger, status, changed, not_modified, error_code, error_message, duration_ms, started_at, report_id
)
SELECT * FROM runs_with_reports ORDER BY started_at;
DROP TABLE runs_with_reports;

ALTER TABLE "sync_runs" ADD CONSTRAINT "sync_runs_pkey" PRIMARY KEY ("team_id","site_id","id");
ALTER TABLE "sync_runs" ADD CONSTRAINT "sync_runs_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- CreateIndex
CREATE INDEX "sync_reports_team_id_site_id_idx" ON "sync_reports"("team_id", "site_id");

-- AddForeignKey
ALTER TABLE "sync_reports" ADD CONSTRAINT "sync_reports_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- CreateTable
CREATE TABLE "roadmap_indexes" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "revision" UUID NOT NULL,
    "is_built" BOOLEAN NOT NULL DEFAULT false,
    "words" TEXT,
    "build_at" TIMESTAMPTZ(3),
    "lease_id" UUID,
    "lease_expires_at" TIMESTAMPTZ(3),

    CONSTRAINT "roadmap_indexes_pkey" PRIMARY KEY ("team_id","site_id")
);

-- Every search reads the words, and would have to decompress them.
ALTER TABLE "roadmap_indexes" ALTER COLUMN "words" SET STORAGE EXTERNAL;

INSERT INTO roadmap_indexes (team_id, site_id, revision)
SELECT team_id, id, gen_random_uuid() FROM sites
WHERE EXISTS (SELECT FROM roadmap_items WHERE (team_id, site_id) = (sites.team_id, sites.id));

-- CreateIndex
CREATE INDEX "roadmap_indexes_build_at_idx" ON "roadmap_indexes"("build_at");

-- CreateIndex
CREATE INDEX "roadmap_indexes_team_id_build_at_idx" ON "roadmap_indexes"("team_id", "build_at");

-- AddForeignKey
ALTER TABLE "roadmap_indexes" ADD CONSTRAINT "roadmap_indexes_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Notifications go to devices as well as by mail.
ALTER TABLE "notifications" RENAME COLUMN "mail_at" TO "send_at";
ALTER INDEX "notifications_mail_at_idx" RENAME TO "notifications_send_at_idx";
ALTER INDEX "notifications_team_id_mail_at_idx" RENAME TO "notifications_team_id_send_at_idx";

-- Snapshots are compressed already, and Postgres would try again.
ALTER TABLE "snapshots" ALTER COLUMN "packed_modules" SET STORAGE EXTERNAL;

-- A stored switch says what its row does, as "accepts_files" and "follows_board_order" do.
ALTER TABLE "teams" RENAME COLUMN "require_two_factor" TO "requires_two_factor";
ALTER TABLE "portals" RENAME COLUMN "require_sign_in" TO "requires_sign_in";
ALTER TABLE "messaging_settings" RENAME COLUMN "prefix_titles" TO "prefixes_titles";
