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
    "is_highlight" BOOLEAN NOT NULL DEFAULT false,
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
    "is_dismissible" BOOLEAN NOT NULL DEFAULT true,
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
    "is_public" BOOLEAN NOT NULL,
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
