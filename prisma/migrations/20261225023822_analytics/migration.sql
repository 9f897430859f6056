-- CreateEnum
CREATE TYPE "app_platform" AS ENUM ('apple', 'android', 'web', 'backend');

-- CreateEnum
CREATE TYPE "app_key_type" AS ENUM ('client', 'import');

-- CreateEnum
CREATE TYPE "issue_status" AS ENUM ('open', 'regressed', 'snoozed', 'resolved', 'ignored');

-- AlterEnum
ALTER TYPE "feedback_source" ADD VALUE 'app';

-- AlterTable
ALTER TABLE "uploads" ADD COLUMN     "event_attachment_id" UUID;

-- CreateTable
CREATE TABLE "analytics_settings" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "time_zone" TEXT NOT NULL,
    "event_retention_days" INTEGER NOT NULL,
    "metric_retention_days" INTEGER NOT NULL,
    "attachment_mib_per_site" INTEGER NOT NULL,
    "attachment_mib_per_user" INTEGER NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "analytics_settings_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "analytics_state" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "last_write_at" TIMESTAMPTZ(3) NOT NULL,
    "month" TIMESTAMPTZ(3) NOT NULL,
    "month_events" INTEGER NOT NULL DEFAULT 0,
    "pruned_through_id" UUID,
    "user_deletions" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "analytics_state_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "apps" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "platform" "app_platform" NOT NULL,
    "bundle_id" TEXT,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "apps_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "app_keys" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "app_id" UUID NOT NULL,
    "type" "app_key_type" NOT NULL,
    "prefix" TEXT NOT NULL,
    "key_hash" TEXT NOT NULL,
    "last_used_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "app_keys_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "analytics_events" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "app_id" UUID NOT NULL,
    "key_id" UUID NOT NULL,
    "client_event_id" UUID,
    "issue_id" UUID,
    "occurred_at" TIMESTAMPTZ(3) NOT NULL,
    "received_at" TIMESTAMPTZ(3) NOT NULL,
    "duration_ms" DOUBLE PRECISION,
    "is_dev" BOOLEAN NOT NULL,
    "session_id" TEXT NOT NULL,
    "user_id" TEXT,
    "metric" TEXT,
    "phase" TEXT,
    "step" TEXT,
    "level" TEXT NOT NULL,
    "environment" TEXT,
    "app_version" TEXT,
    "os_version" TEXT,
    "device_model" TEXT,
    "screen_name" TEXT,
    "message" TEXT NOT NULL,
    "source_module" TEXT,
    "build_number" TEXT,
    "locale" TEXT,
    "sdk_name" TEXT,
    "sdk_version" TEXT,
    "preferred_language" TEXT,
    "supported_languages" JSONB,
    "attributes" JSONB,
    "experiments" JSONB,

    CONSTRAINT "analytics_events_pkey" PRIMARY KEY ("team_id","site_id","id","occurred_at")
) PARTITION BY RANGE ("occurred_at");

-- Copper adds a partition for each later month when it gets that month's first event. Earlier months share this one, so
-- that an import cannot make thousands of tables.
CREATE TABLE "analytics_events_before_2025" PARTITION OF "analytics_events" FOR VALUES FROM (MINVALUE) TO ('2025-01-01T00:00:00Z');

-- CreateTable
CREATE TABLE "app_users" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "user_id" TEXT NOT NULL,
    "claimed_by" TEXT,
    "properties" JSONB NOT NULL DEFAULT '{}',
    "questionnaires_dismissed_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "app_users_pkey" PRIMARY KEY ("team_id","site_id","id")
);

-- CreateTable
CREATE TABLE "event_attachments" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "app_id" UUID NOT NULL,
    "client_event_id" UUID NOT NULL,
    "user_id" TEXT,
    "name" TEXT NOT NULL,
    "content_type" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "sha256" TEXT NOT NULL,
    "is_dev" BOOLEAN NOT NULL,
    "uploaded_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "event_attachments_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "metrics" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "slug" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "documentation" TEXT,
    "schema_definition" JSONB,
    "aggregation_rules" JSONB,
    "archived" BOOLEAN NOT NULL DEFAULT false,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "metrics_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "metric_rollups" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "metric" TEXT NOT NULL,
    "period" TEXT NOT NULL,
    "dimension" TEXT NOT NULL,
    "starts_at" TIMESTAMPTZ(3) NOT NULL,
    "value" TEXT NOT NULL,
    "is_dev" BOOLEAN NOT NULL,
    "start_count" INTEGER NOT NULL,
    "complete_count" INTEGER NOT NULL,
    "fail_count" INTEGER NOT NULL,
    "cancel_count" INTEGER NOT NULL,
    "record_count" INTEGER NOT NULL,
    "duration_count" INTEGER NOT NULL,
    "duration_sum" DOUBLE PRECISION NOT NULL,
    "duration_bins" INTEGER[],
    "duration_bin_counts" INTEGER[],
    "errors" TEXT[],
    "error_counts" INTEGER[],
    "user_hashes" INTEGER[],

    CONSTRAINT "metric_rollups_pkey" PRIMARY KEY ("team_id","site_id","metric","period","dimension","starts_at","value","is_dev")
);

-- CreateTable
CREATE TABLE "stale_metric_days" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "metric" TEXT NOT NULL,
    "day" TIMESTAMPTZ(3) NOT NULL,
    "hours" INTEGER NOT NULL,
    "rebuilding_hours" INTEGER NOT NULL DEFAULT 0,
    "due_at" TIMESTAMPTZ(3) NOT NULL,
    "lease_id" UUID,
    "lease_expires_at" TIMESTAMPTZ(3),

    CONSTRAINT "stale_metric_days_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "funnels" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "steps" JSONB NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "funnels_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "error_backlogs" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "due_at" TIMESTAMPTZ(3) NOT NULL,
    "lease_id" UUID,
    "lease_expires_at" TIMESTAMPTZ(3),

    CONSTRAINT "error_backlogs_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "issues" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "app_id" UUID NOT NULL,
    "is_dev" BOOLEAN NOT NULL,
    "fingerprints" TEXT[],
    "title" TEXT NOT NULL,
    "error_type" TEXT,
    "source_module" TEXT,
    "status" "issue_status" NOT NULL,
    "burst_key" TEXT NOT NULL,
    "first_seen_at" TIMESTAMPTZ(3) NOT NULL,
    "last_seen_at" TIMESTAMPTZ(3) NOT NULL,
    "newest_app_version" TEXT,
    "status_changed_at" TIMESTAMPTZ(3) NOT NULL,
    "resolved_at_version" TEXT,
    "item_id" UUID,
    "alert_at" TIMESTAMPTZ(3),
    "lease_id" UUID,
    "lease_expires_at" TIMESTAMPTZ(3),
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "issues_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "item_measures" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "item_id" UUID NOT NULL,
    "metric" TEXT,
    "funnel_id" UUID,
    "shipped_on" DATE,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "item_measures_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "questionnaires" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "slug" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "questions" JSONB NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "questionnaires_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "questionnaire_responses" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "questionnaire_id" UUID NOT NULL,
    "user_id" TEXT,
    "answers" JSONB NOT NULL,
    "context" JSONB NOT NULL,
    "is_dev" BOOLEAN NOT NULL,
    "submitted_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "questionnaire_responses_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateIndex
CREATE UNIQUE INDEX "apps_team_id_site_id_id_key" ON "apps"("team_id", "site_id", "id");

-- CreateIndex
CREATE UNIQUE INDEX "app_keys_key_hash_key" ON "app_keys"("key_hash");

-- CreateIndex
CREATE INDEX "app_keys_team_id_site_id_app_id_idx" ON "app_keys"("team_id", "site_id", "app_id");

-- CreateIndex
CREATE INDEX "analytics_events_site_id_occurred_at_idx" ON "analytics_events"("site_id", "occurred_at");

-- CreateIndex
CREATE INDEX "analytics_events_client_event_id_idx" ON "analytics_events" USING HASH ("client_event_id");

-- CreateIndex
CREATE UNIQUE INDEX "app_users_site_id_user_id_key" ON "app_users"("site_id", "user_id");

-- CreateIndex
CREATE INDEX "event_attachments_team_id_site_id_id_idx" ON "event_attachments"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "event_attachments_site_id_user_id_idx" ON "event_attachments"("site_id", "user_id");

-- CreateIndex
CREATE INDEX "event_attachments_client_event_id_idx" ON "event_attachments"("client_event_id");

-- CreateIndex
CREATE UNIQUE INDEX "metrics_id_key" ON "metrics"("id");

-- CreateIndex
CREATE UNIQUE INDEX "metrics_team_id_site_id_slug_key" ON "metrics"("team_id", "site_id", "slug");

-- CreateIndex
CREATE INDEX "stale_metric_days_due_at_idx" ON "stale_metric_days"("due_at");

-- CreateIndex
CREATE INDEX "stale_metric_days_team_id_due_at_idx" ON "stale_metric_days"("team_id", "due_at");

-- CreateIndex
CREATE UNIQUE INDEX "stale_metric_days_site_id_metric_day_key" ON "stale_metric_days"("site_id", "metric", "day");

-- CreateIndex
CREATE INDEX "funnels_team_id_site_id_id_idx" ON "funnels"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "issues_team_id_site_id_id_idx" ON "issues"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "issues_team_id_item_id_idx" ON "issues"("team_id", "item_id");

-- CreateIndex
CREATE INDEX "issues_fingerprints_idx" ON "issues" USING GIN ("fingerprints");

-- CreateIndex
CREATE INDEX "issues_burst_key_idx" ON "issues"("burst_key");

-- CreateIndex
CREATE INDEX "issues_alert_at_idx" ON "issues"("alert_at");

-- CreateIndex
CREATE INDEX "issues_team_id_alert_at_idx" ON "issues"("team_id", "alert_at");

-- CreateIndex
CREATE INDEX "item_measures_team_id_site_id_idx" ON "item_measures"("team_id", "site_id");

-- CreateIndex
CREATE INDEX "item_measures_team_id_item_id_idx" ON "item_measures"("team_id", "item_id");

-- CreateIndex
CREATE INDEX "item_measures_funnel_id_idx" ON "item_measures"("funnel_id");

-- CreateIndex
CREATE UNIQUE INDEX "questionnaires_team_id_site_id_slug_key" ON "questionnaires"("team_id", "site_id", "slug");

-- CreateIndex
CREATE INDEX "questionnaire_responses_questionnaire_id_id_idx" ON "questionnaire_responses"("questionnaire_id", "id");

-- CreateIndex
CREATE INDEX "questionnaire_responses_site_id_user_id_idx" ON "questionnaire_responses"("site_id", "user_id");

-- CreateIndex
CREATE INDEX "uploads_event_attachment_id_idx" ON "uploads"("event_attachment_id");

-- AddForeignKey
ALTER TABLE "uploads" ADD CONSTRAINT "uploads_team_id_event_attachment_id_fkey" FOREIGN KEY ("team_id", "event_attachment_id") REFERENCES "event_attachments"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "analytics_settings" ADD CONSTRAINT "analytics_settings_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "analytics_state" ADD CONSTRAINT "analytics_state_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "apps" ADD CONSTRAINT "apps_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "app_keys" ADD CONSTRAINT "app_keys_team_id_site_id_app_id_fkey" FOREIGN KEY ("team_id", "site_id", "app_id") REFERENCES "apps"("team_id", "site_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "app_users" ADD CONSTRAINT "app_users_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "event_attachments" ADD CONSTRAINT "event_attachments_team_id_site_id_app_id_fkey" FOREIGN KEY ("team_id", "site_id", "app_id") REFERENCES "apps"("team_id", "site_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "metrics" ADD CONSTRAINT "metrics_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "metric_rollups" ADD CONSTRAINT "metric_rollups_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "stale_metric_days" ADD CONSTRAINT "stale_metric_days_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "funnels" ADD CONSTRAINT "funnels_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "issues" ADD CONSTRAINT "issues_team_id_site_id_app_id_fkey" FOREIGN KEY ("team_id", "site_id", "app_id") REFERENCES "apps"("team_id", "site_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "issues" ADD CONSTRAINT "issues_team_id_item_id_fkey" FOREIGN KEY ("team_id", "item_id") REFERENCES "roadmap_items"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "item_measures" ADD CONSTRAINT "item_measures_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "item_measures" ADD CONSTRAINT "item_measures_team_id_item_id_fkey" FOREIGN KEY ("team_id", "item_id") REFERENCES "roadmap_items"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "item_measures" ADD CONSTRAINT "item_measures_team_id_funnel_id_fkey" FOREIGN KEY ("team_id", "funnel_id") REFERENCES "funnels"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "questionnaires" ADD CONSTRAINT "questionnaires_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "questionnaire_responses" ADD CONSTRAINT "questionnaire_responses_team_id_questionnaire_id_fkey" FOREIGN KEY ("team_id", "questionnaire_id") REFERENCES "questionnaires"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- CreateIndex
CREATE INDEX "error_backlogs_due_at_idx" ON "error_backlogs"("due_at");

-- CreateIndex
CREATE INDEX "error_backlogs_team_id_due_at_idx" ON "error_backlogs"("team_id", "due_at");

-- AddForeignKey
ALTER TABLE "error_backlogs" ADD CONSTRAINT "error_backlogs_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Prisma cannot describe what follows.
CREATE INDEX "analytics_events_user_idx" ON "analytics_events"("site_id", "user_id", "occurred_at") WHERE "user_id" IS NOT NULL;
CREATE INDEX "analytics_events_metric_idx" ON "analytics_events"("site_id", "metric", "occurred_at") WHERE "metric" IS NOT NULL;
CREATE INDEX "analytics_events_step_idx" ON "analytics_events"("site_id", "occurred_at") WHERE "step" IS NOT NULL;
CREATE INDEX "analytics_events_issue_idx" ON "analytics_events"("issue_id", "occurred_at") WHERE "issue_id" IS NOT NULL;
CREATE INDEX "analytics_events_ungrouped_idx" ON "analytics_events"("site_id", "id") WHERE "level" = 'error' AND "issue_id" IS NULL;
CREATE INDEX "app_users_claimed_by_idx" ON "app_users"("site_id", "claimed_by") WHERE "claimed_by" IS NOT NULL;
CREATE INDEX "feedback_app_user_idx" ON "feedback"("site_id", md5("browser_info" ->> 'user_id')) WHERE "browser_info" ->> 'user_id' IS NOT NULL;

-- Hashes do not compress.
ALTER TABLE "metric_rollups" ALTER COLUMN "user_hashes" SET STORAGE EXTERNAL;

-- This takes the place of a foreign key, whose check of each row would be a third of the work of storing an event.
CREATE FUNCTION "delete_events_of_app"() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
  DELETE FROM "analytics_events" WHERE "team_id" = OLD."team_id" AND "site_id" = OLD."site_id" AND "app_id" = OLD."id";
  RETURN NULL;
END $$;
CREATE TRIGGER "delete_analytics_events" AFTER DELETE ON "apps" FOR EACH ROW EXECUTE FUNCTION "delete_events_of_app"();
