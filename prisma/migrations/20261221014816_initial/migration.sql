-- CreateEnum
CREATE TYPE "role" AS ENUM ('owner', 'admin', 'editor', 'viewer');

-- CreateEnum
CREATE TYPE "auth_mode" AS ENUM ('none', 'bearer', 'header', 'query');

-- CreateEnum
CREATE TYPE "integration_source" AS ENUM ('copper', 'featurebase');

-- CreateEnum
CREATE TYPE "run_status" AS ENUM ('succeeded', 'partial', 'failed');

-- CreateEnum
CREATE TYPE "run_trigger" AS ENUM ('schedule', 'manual');

-- CreateEnum
CREATE TYPE "severity" AS ENUM ('error', 'warning', 'notice');

-- CreateEnum
CREATE TYPE "item_source" AS ENUM ('synced', 'manual');

-- CreateEnum
CREATE TYPE "item_status" AS ENUM ('proposed', 'in-progress', 'completed', 'paused');

-- CreateEnum
CREATE TYPE "item_priority" AS ENUM ('low', 'medium', 'high', 'critical');

-- CreateEnum
CREATE TYPE "change_kind" AS ENUM ('created', 'updated', 'removed', 'restored');

-- CreateEnum
CREATE TYPE "actor_type" AS ENUM ('user', 'api_key', 'sync', 'operator');

-- CreateEnum
CREATE TYPE "change_channel" AS ENUM ('sync', 'edit', 'import');

-- CreateEnum
CREATE TYPE "history_origin" AS ENUM ('observed', 'reported');

-- CreateEnum
CREATE TYPE "webhook_format" AS ENUM ('standard', 'slack', 'discord');

-- CreateEnum
CREATE TYPE "delivery_status" AS ENUM ('pending', 'succeeded', 'failed');

-- CreateEnum
CREATE TYPE "vote_type" AS ENUM ('up', 'down');

-- CreateEnum
CREATE TYPE "changelog_type" AS ENUM ('feature', 'improvement', 'fix', 'security', 'breaking');

-- CreateEnum
CREATE TYPE "announcement_type" AS ENUM ('info', 'warning', 'success', 'error');

-- CreateEnum
CREATE TYPE "feedback_category" AS ENUM ('bug', 'feature', 'general');

-- CreateEnum
CREATE TYPE "feedback_status" AS ENUM ('new', 'waiting_for_agent', 'waiting_for_customer', 'resolved', 'closed');

-- CreateTable
CREATE TABLE "users" (
    "id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "name" TEXT,
    "password_hash" TEXT,
    "email_verified_at" TIMESTAMPTZ(3),
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "users_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "sessions" (
    "id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "sessions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "teams" (
    "id" UUID NOT NULL,
    "slug" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "quotas" JSONB NOT NULL DEFAULT '{}',
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "teams_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "memberships" (
    "team_id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "role" "role" NOT NULL,
    "receives_alerts" BOOLEAN NOT NULL DEFAULT true,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "memberships_pkey" PRIMARY KEY ("team_id","user_id")
);

-- CreateTable
CREATE TABLE "idempotency_keys" (
    "id" TEXT NOT NULL,
    "team_id" UUID,
    "user_id" UUID,
    "request_hash" TEXT NOT NULL,
    "reply" TEXT NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "idempotency_keys_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "sites" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "slug" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "domain" TEXT,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "sites_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "integrations" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "source" "integration_source" NOT NULL,
    "url" TEXT NOT NULL,
    "auth_mode" "auth_mode" NOT NULL,
    "auth_name" TEXT,
    "encrypted_token" TEXT,
    "enabled" BOOLEAN NOT NULL,
    "interval_minutes" INTEGER NOT NULL,
    "timeout_seconds" INTEGER NOT NULL,
    "status_map" JSONB NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,
    "next_sync_at" TIMESTAMPTZ(3),
    "queued_until" TIMESTAMPTZ(3),
    "lease_id" UUID,
    "lease_expires_at" TIMESTAMPTZ(3),
    "consecutive_failures" INTEGER NOT NULL DEFAULT 0,
    "last_success_at" TIMESTAMPTZ(3),
    "last_error_at" TIMESTAMPTZ(3),
    "last_error_code" TEXT,
    "last_error_message" TEXT,
    "etag" TEXT,
    "last_modified" TEXT,
    "last_full_fetch_at" TIMESTAMPTZ(3),
    "last_reading" JSONB,
    "roadmaps_missing_since" TIMESTAMPTZ(3),

    CONSTRAINT "integrations_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "sync_runs" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "trigger" "run_trigger" NOT NULL,
    "status" "run_status" NOT NULL,
    "changed" BOOLEAN NOT NULL,
    "not_modified" BOOLEAN NOT NULL,
    "error_code" TEXT,
    "error_message" TEXT,
    "modules" JSONB,
    "warnings" JSONB NOT NULL,
    "omitted_warnings" INTEGER NOT NULL,
    "started_at" TIMESTAMPTZ(3) NOT NULL,
    "duration_ms" INTEGER NOT NULL,

    CONSTRAINT "sync_runs_pkey" PRIMARY KEY ("team_id","site_id","id")
);

-- CreateTable
CREATE TABLE "open_warnings" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "module" TEXT NOT NULL,
    "severity" "severity" NOT NULL,
    "code" TEXT NOT NULL,
    "detail" JSONB NOT NULL,
    "first_seen_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "open_warnings_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "snapshots" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "content_hash" TEXT NOT NULL,
    "packed_modules" BYTEA NOT NULL,
    "readable_modules" TEXT[],
    "size_bytes" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "fetched_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "snapshots_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "roadmap_items" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "source" "item_source" NOT NULL,
    "slug" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "status" "item_status" NOT NULL,
    "source_status" TEXT,
    "date" DATE,
    "priority" "item_priority",
    "phase" DOUBLE PRECISION,
    "tags" TEXT[],
    "summary" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "tasks_total" INTEGER NOT NULL,
    "tasks_completed" INTEGER NOT NULL,
    "upstream" JSONB,
    "upvotes" INTEGER,
    "sort_title" TEXT NOT NULL,
    "search_text" TEXT NOT NULL,
    "search_description" TEXT,
    "search_signature" BYTEA NOT NULL,
    "content_hash" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,
    "removed_at" TIMESTAMPTZ(3),

    CONSTRAINT "roadmap_items_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "roadmap_changes" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "item_id" UUID NOT NULL,
    "version" INTEGER NOT NULL,
    "kind" "change_kind" NOT NULL,
    "fields" JSONB NOT NULL,
    "description_before" TEXT,
    "description_after" TEXT,
    "actor_type" "actor_type" NOT NULL,
    "actor_id" UUID NOT NULL,
    "via" "change_channel" NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "roadmap_changes_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "blogs" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "total_articles" INTEGER NOT NULL,
    "total_drafts" INTEGER,
    "last_published_at" TIMESTAMPTZ(3),
    "categories" JSONB NOT NULL,
    "recent_articles" JSONB NOT NULL,
    "content_hash" TEXT NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "blogs_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "blog_articles" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "slug" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "published_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3),
    "category" TEXT,
    "word_count" INTEGER,
    "sort_title" TEXT NOT NULL,
    "search_text" TEXT NOT NULL,

    CONSTRAINT "blog_articles_pkey" PRIMARY KEY ("team_id","site_id","slug")
);

-- CreateTable
CREATE TABLE "blog_history" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "date" DATE NOT NULL,
    "total_articles" INTEGER NOT NULL,
    "total_drafts" INTEGER,
    "origin" "history_origin" NOT NULL,

    CONSTRAINT "blog_history_pkey" PRIMARY KEY ("team_id","site_id","date")
);

-- CreateTable
CREATE TABLE "email_codes" (
    "id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "code_hash" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "spent_at" TIMESTAMPTZ(3),

    CONSTRAINT "email_codes_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "invitations" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "role" "role" NOT NULL,
    "token_hash" TEXT NOT NULL,
    "invited_by_id" UUID NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "invitations_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "api_keys" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID,
    "name" TEXT NOT NULL,
    "prefix" TEXT NOT NULL,
    "key_hash" TEXT NOT NULL,
    "previous_key_hash" TEXT,
    "previous_key_expires_at" TIMESTAMPTZ(3),
    "scopes" TEXT[],
    "personal" BOOLEAN NOT NULL,
    "created_by_id" UUID,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3),
    "last_used_at" TIMESTAMPTZ(3),
    "revoked_at" TIMESTAMPTZ(3),

    CONSTRAINT "api_keys_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "audit_entries" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID,
    "action" TEXT NOT NULL,
    "target_id" UUID NOT NULL,
    "details" JSONB NOT NULL,
    "actor_type" "actor_type" NOT NULL,
    "actor_id" UUID NOT NULL,
    "request_id" TEXT,
    "ip" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "audit_entries_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "outgoing_mails" (
    "id" UUID NOT NULL,
    "encrypted_message" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "next_attempt_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "outgoing_mails_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "rate_limits" (
    "key" VARCHAR(255) NOT NULL,
    "points" INTEGER NOT NULL DEFAULT 0,
    "expire" BIGINT,

    CONSTRAINT "rate_limits_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "webhooks" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID,
    "url" TEXT NOT NULL,
    "encrypted_url" TEXT NOT NULL,
    "encrypted_secret" TEXT NOT NULL,
    "encrypted_previous_secret" TEXT,
    "previous_secret_expires_at" TIMESTAMPTZ(3),
    "events" TEXT[],
    "format" "webhook_format" NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "disabled_reason" TEXT,
    "failing_since" TIMESTAMPTZ(3),
    "claim_id" UUID,
    "claim_expires_at" TIMESTAMPTZ(3),
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "webhooks_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "webhook_deliveries" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "webhook_id" UUID NOT NULL,
    "site_id" UUID,
    "events" TEXT[],
    "body" TEXT NOT NULL,
    "status" "delivery_status" NOT NULL,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "attempts" JSONB NOT NULL DEFAULT '[]',
    "next_attempt_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "webhook_deliveries_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "portals" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "slug" TEXT,
    "name" TEXT,
    "color" TEXT NOT NULL,
    "hidden_item_ids" UUID[],
    "hidden_statuses" "item_status"[],
    "hidden_tags" TEXT[],
    "milestones" JSONB NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "portals_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "vote_tallies" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "item_id" UUID NOT NULL,
    "upvotes" INTEGER NOT NULL DEFAULT 0,
    "downvotes" INTEGER NOT NULL DEFAULT 0,
    "version" INTEGER NOT NULL DEFAULT 1,

    CONSTRAINT "vote_tallies_pkey" PRIMARY KEY ("team_id","item_id")
);

-- CreateTable
CREATE TABLE "votes" (
    "team_id" UUID NOT NULL,
    "item_id" UUID NOT NULL,
    "visitor_key" TEXT NOT NULL,
    "type" "vote_type" NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "votes_pkey" PRIMARY KEY ("team_id","item_id","visitor_key")
);

-- CreateTable
CREATE TABLE "changelog_entries" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "item_id" UUID,
    "title" TEXT NOT NULL,
    "summary" TEXT NOT NULL DEFAULT '',
    "content" TEXT NOT NULL DEFAULT '',
    "release" TEXT,
    "type" "changelog_type" NOT NULL DEFAULT 'feature',
    "category" TEXT,
    "highlighted" BOOLEAN NOT NULL DEFAULT false,
    "published_at" TIMESTAMPTZ(3),
    "notify_at" TIMESTAMPTZ(3),
    "visible_from" TIMESTAMPTZ(3),
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "changelog_entries_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "changelog_views" (
    "team_id" UUID NOT NULL,
    "entry_id" UUID NOT NULL,
    "visitor_key" TEXT NOT NULL,

    CONSTRAINT "changelog_views_pkey" PRIMARY KEY ("team_id","entry_id","visitor_key")
);

-- CreateTable
CREATE TABLE "announcements" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "title" TEXT NOT NULL,
    "message" TEXT NOT NULL DEFAULT '',
    "type" "announcement_type" NOT NULL DEFAULT 'info',
    "banner_color" TEXT,
    "dismissible" BOOLEAN NOT NULL DEFAULT true,
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "priority" INTEGER NOT NULL DEFAULT 0,
    "starts_at" TIMESTAMPTZ(3),
    "ends_at" TIMESTAMPTZ(3),
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "announcements_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "announcement_dismissals" (
    "team_id" UUID NOT NULL,
    "announcement_id" UUID NOT NULL,
    "visitor_key" TEXT NOT NULL,

    CONSTRAINT "announcement_dismissals_pkey" PRIMARY KEY ("team_id","announcement_id","visitor_key")
);

-- CreateTable
CREATE TABLE "feedback" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "visitor_key" TEXT,
    "client_message_id" TEXT,
    "title" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "category" "feedback_category" NOT NULL,
    "status" "feedback_status" NOT NULL,
    "priority" "item_priority" NOT NULL,
    "email" TEXT,
    "page_url" TEXT,
    "browser_info" JSONB,
    "assignee_id" UUID,
    "item_id" UUID,
    "search_text" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "feedback_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "feedback_messages" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "feedback_id" UUID NOT NULL,
    "version" INTEGER NOT NULL,
    "message" TEXT NOT NULL,
    "visible_to_visitor" BOOLEAN NOT NULL,
    "actor_type" "actor_type",
    "actor_id" UUID,
    "client_message_id" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "feedback_messages_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "notifications" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "visitor_key" TEXT NOT NULL,
    "entry_id" UUID,
    "feedback_id" UUID,
    "read_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "notifications_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "subscriptions" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "filters" JSONB NOT NULL,
    "requested_filters" JSONB NOT NULL,
    "confirm_token_hash" TEXT NOT NULL,
    "confirm_expires_at" TIMESTAMPTZ(3) NOT NULL,
    "confirmed_at" TIMESTAMPTZ(3),
    "unsubscribe_token" TEXT NOT NULL,
    "digested_until" TIMESTAMPTZ(3),
    "next_digest_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "subscriptions_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateIndex
CREATE UNIQUE INDEX "users_email_key" ON "users"("email");

-- CreateIndex
CREATE INDEX "sessions_user_id_idx" ON "sessions"("user_id");

-- CreateIndex
CREATE UNIQUE INDEX "teams_slug_key" ON "teams"("slug");

-- CreateIndex
CREATE INDEX "memberships_user_id_idx" ON "memberships"("user_id");

-- CreateIndex
CREATE INDEX "idempotency_keys_expires_at_idx" ON "idempotency_keys"("expires_at");

-- CreateIndex
CREATE UNIQUE INDEX "sites_team_id_slug_key" ON "sites"("team_id", "slug");

-- CreateIndex
CREATE INDEX "integrations_next_sync_at_idx" ON "integrations"("next_sync_at");

-- CreateIndex
CREATE INDEX "sync_runs_started_at_idx" ON "sync_runs" USING BRIN ("started_at");

-- CreateIndex
CREATE UNIQUE INDEX "open_warnings_team_id_site_id_key_key" ON "open_warnings"("team_id", "site_id", "key");

-- CreateIndex
CREATE UNIQUE INDEX "snapshots_team_id_site_id_number_key" ON "snapshots"("team_id", "site_id", "number");

-- CreateIndex
CREATE INDEX "roadmap_items_team_id_date_id_idx" ON "roadmap_items"("team_id", "date", "id");

-- CreateIndex
CREATE INDEX "roadmap_items_team_id_updated_at_id_idx" ON "roadmap_items"("team_id", "updated_at", "id");

-- CreateIndex
CREATE INDEX "roadmap_items_team_id_sort_title_id_idx" ON "roadmap_items"("team_id", "sort_title", "id");

-- CreateIndex
CREATE INDEX "roadmap_items_team_id_status_id_idx" ON "roadmap_items"("team_id", "status", "id");

-- CreateIndex
CREATE INDEX "roadmap_items_team_id_priority_id_idx" ON "roadmap_items"("team_id", "priority", "id");

-- CreateIndex
CREATE INDEX "roadmap_items_team_id_phase_id_idx" ON "roadmap_items"("team_id", "phase", "id");

-- CreateIndex
CREATE INDEX "roadmap_items_tags_idx" ON "roadmap_items" USING GIN ("tags");

-- CreateIndex
CREATE UNIQUE INDEX "roadmap_items_team_id_site_id_slug_key" ON "roadmap_items"("team_id", "site_id", "slug");

-- CreateIndex
CREATE INDEX "roadmap_changes_team_id_site_id_id_idx" ON "roadmap_changes"("team_id", "site_id", "id");

-- CreateIndex
CREATE UNIQUE INDEX "roadmap_changes_team_id_item_id_version_key" ON "roadmap_changes"("team_id", "item_id", "version");

-- CreateIndex
CREATE INDEX "email_codes_email_idx" ON "email_codes"("email");

-- CreateIndex
CREATE UNIQUE INDEX "invitations_token_hash_key" ON "invitations"("token_hash");

-- CreateIndex
CREATE INDEX "invitations_email_idx" ON "invitations"("email");

-- CreateIndex
CREATE UNIQUE INDEX "invitations_team_id_email_key" ON "invitations"("team_id", "email");

-- CreateIndex
CREATE UNIQUE INDEX "api_keys_key_hash_key" ON "api_keys"("key_hash");

-- CreateIndex
CREATE UNIQUE INDEX "api_keys_previous_key_hash_key" ON "api_keys"("previous_key_hash");

-- CreateIndex
CREATE INDEX "api_keys_created_by_id_idx" ON "api_keys"("created_by_id");

-- CreateIndex
CREATE INDEX "audit_entries_actor_id_idx" ON "audit_entries"("actor_id");

-- CreateIndex
CREATE INDEX "audit_entries_target_id_idx" ON "audit_entries"("target_id");

-- CreateIndex
CREATE INDEX "outgoing_mails_next_attempt_at_idx" ON "outgoing_mails"("next_attempt_at");

-- CreateIndex
CREATE INDEX "webhook_deliveries_team_id_webhook_id_next_attempt_at_id_idx" ON "webhook_deliveries"("team_id", "webhook_id", "next_attempt_at", "id");

-- CreateIndex
CREATE INDEX "webhook_deliveries_team_id_site_id_idx" ON "webhook_deliveries"("team_id", "site_id");

-- CreateIndex
CREATE INDEX "webhook_deliveries_next_attempt_at_idx" ON "webhook_deliveries"("next_attempt_at");

-- CreateIndex
CREATE INDEX "webhook_deliveries_created_at_idx" ON "webhook_deliveries" USING BRIN ("created_at");

-- CreateIndex
CREATE UNIQUE INDEX "portals_slug_key" ON "portals"("slug");

-- CreateIndex
CREATE INDEX "vote_tallies_team_id_site_id_idx" ON "vote_tallies"("team_id", "site_id");

-- CreateIndex
CREATE INDEX "votes_visitor_key_idx" ON "votes"("visitor_key");

-- CreateIndex
CREATE INDEX "changelog_entries_team_id_site_id_published_at_idx" ON "changelog_entries"("team_id", "site_id", "published_at");

-- CreateIndex
CREATE INDEX "changelog_entries_team_id_item_id_idx" ON "changelog_entries"("team_id", "item_id");

-- CreateIndex
CREATE INDEX "changelog_entries_notify_at_idx" ON "changelog_entries"("notify_at");

-- CreateIndex
CREATE INDEX "changelog_views_visitor_key_idx" ON "changelog_views"("visitor_key");

-- CreateIndex
CREATE INDEX "announcements_team_id_site_id_id_idx" ON "announcements"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "feedback_team_id_site_id_id_idx" ON "feedback"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "feedback_team_id_item_id_idx" ON "feedback"("team_id", "item_id");

-- CreateIndex
CREATE INDEX "feedback_assignee_id_idx" ON "feedback"("assignee_id");

-- CreateIndex
CREATE UNIQUE INDEX "feedback_visitor_key_client_message_id_key" ON "feedback"("visitor_key", "client_message_id");

-- CreateIndex
CREATE UNIQUE INDEX "feedback_messages_team_id_feedback_id_version_key" ON "feedback_messages"("team_id", "feedback_id", "version");

-- CreateIndex
CREATE INDEX "notifications_team_id_feedback_id_idx" ON "notifications"("team_id", "feedback_id");

-- CreateIndex
CREATE INDEX "notifications_visitor_key_created_at_idx" ON "notifications"("visitor_key", "created_at");

-- CreateIndex
CREATE UNIQUE INDEX "notifications_team_id_entry_id_visitor_key_key" ON "notifications"("team_id", "entry_id", "visitor_key");

-- CreateIndex
CREATE UNIQUE INDEX "subscriptions_confirm_token_hash_key" ON "subscriptions"("confirm_token_hash");

-- CreateIndex
CREATE UNIQUE INDEX "subscriptions_unsubscribe_token_key" ON "subscriptions"("unsubscribe_token");

-- CreateIndex
CREATE INDEX "subscriptions_next_digest_at_idx" ON "subscriptions"("next_digest_at");

-- CreateIndex
CREATE UNIQUE INDEX "subscriptions_team_id_site_id_email_key" ON "subscriptions"("team_id", "site_id", "email");

-- AddForeignKey
ALTER TABLE "sessions" ADD CONSTRAINT "sessions_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "memberships" ADD CONSTRAINT "memberships_team_id_fkey" FOREIGN KEY ("team_id") REFERENCES "teams"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "memberships" ADD CONSTRAINT "memberships_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "idempotency_keys" ADD CONSTRAINT "idempotency_keys_team_id_fkey" FOREIGN KEY ("team_id") REFERENCES "teams"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "idempotency_keys" ADD CONSTRAINT "idempotency_keys_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "sites" ADD CONSTRAINT "sites_team_id_fkey" FOREIGN KEY ("team_id") REFERENCES "teams"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "integrations" ADD CONSTRAINT "integrations_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "sync_runs" ADD CONSTRAINT "sync_runs_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "open_warnings" ADD CONSTRAINT "open_warnings_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "integrations"("team_id", "site_id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "snapshots" ADD CONSTRAINT "snapshots_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "roadmap_items" ADD CONSTRAINT "roadmap_items_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "roadmap_changes" ADD CONSTRAINT "roadmap_changes_team_id_item_id_fkey" FOREIGN KEY ("team_id", "item_id") REFERENCES "roadmap_items"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "blogs" ADD CONSTRAINT "blogs_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "blog_articles" ADD CONSTRAINT "blog_articles_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "blog_history" ADD CONSTRAINT "blog_history_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invitations" ADD CONSTRAINT "invitations_team_id_invited_by_id_fkey" FOREIGN KEY ("team_id", "invited_by_id") REFERENCES "memberships"("team_id", "user_id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "api_keys" ADD CONSTRAINT "api_keys_team_id_fkey" FOREIGN KEY ("team_id") REFERENCES "teams"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "api_keys" ADD CONSTRAINT "api_keys_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "api_keys" ADD CONSTRAINT "api_keys_created_by_id_fkey" FOREIGN KEY ("created_by_id") REFERENCES "users"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "audit_entries" ADD CONSTRAINT "audit_entries_team_id_fkey" FOREIGN KEY ("team_id") REFERENCES "teams"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "webhooks" ADD CONSTRAINT "webhooks_team_id_fkey" FOREIGN KEY ("team_id") REFERENCES "teams"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "webhooks" ADD CONSTRAINT "webhooks_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "webhook_deliveries" ADD CONSTRAINT "webhook_deliveries_team_id_webhook_id_fkey" FOREIGN KEY ("team_id", "webhook_id") REFERENCES "webhooks"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "webhook_deliveries" ADD CONSTRAINT "webhook_deliveries_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "portals" ADD CONSTRAINT "portals_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "vote_tallies" ADD CONSTRAINT "vote_tallies_team_id_item_id_fkey" FOREIGN KEY ("team_id", "item_id") REFERENCES "roadmap_items"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "votes" ADD CONSTRAINT "votes_team_id_item_id_fkey" FOREIGN KEY ("team_id", "item_id") REFERENCES "vote_tallies"("team_id", "item_id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "changelog_entries" ADD CONSTRAINT "changelog_entries_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "changelog_entries" ADD CONSTRAINT "changelog_entries_team_id_item_id_fkey" FOREIGN KEY ("team_id", "item_id") REFERENCES "roadmap_items"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "changelog_views" ADD CONSTRAINT "changelog_views_team_id_entry_id_fkey" FOREIGN KEY ("team_id", "entry_id") REFERENCES "changelog_entries"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "announcements" ADD CONSTRAINT "announcements_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "announcement_dismissals" ADD CONSTRAINT "announcement_dismissals_team_id_announcement_id_fkey" FOREIGN KEY ("team_id", "announcement_id") REFERENCES "announcements"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "feedback" ADD CONSTRAINT "feedback_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "feedback" ADD CONSTRAINT "feedback_team_id_item_id_fkey" FOREIGN KEY ("team_id", "item_id") REFERENCES "roadmap_items"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "feedback" ADD CONSTRAINT "feedback_assignee_id_fkey" FOREIGN KEY ("assignee_id") REFERENCES "users"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "feedback_messages" ADD CONSTRAINT "feedback_messages_team_id_feedback_id_fkey" FOREIGN KEY ("team_id", "feedback_id") REFERENCES "feedback"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "notifications" ADD CONSTRAINT "notifications_team_id_entry_id_fkey" FOREIGN KEY ("team_id", "entry_id") REFERENCES "changelog_entries"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "notifications" ADD CONSTRAINT "notifications_team_id_feedback_id_fkey" FOREIGN KEY ("team_id", "feedback_id") REFERENCES "feedback"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "subscriptions" ADD CONSTRAINT "subscriptions_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;
