-- CreateEnum
CREATE TYPE "role" AS ENUM ('owner', 'admin', 'editor', 'viewer');

-- CreateEnum
CREATE TYPE "auth_mode" AS ENUM ('none', 'bearer', 'header', 'query');

-- CreateEnum
CREATE TYPE "integration_source" AS ENUM ('copper');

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
    "modules" JSON NOT NULL,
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
    "sort_title" TEXT NOT NULL,
    "search_text" TEXT NOT NULL,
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
    "previous_expires_at" TIMESTAMPTZ(3),
    "scopes" TEXT[],
    "is_personal" BOOLEAN NOT NULL,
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
