-- CreateEnum
CREATE TYPE "posting_mode" AS ENUM ('off', 'moderated', 'open');

-- CreateEnum
CREATE TYPE "portal_access" AS ENUM ('public', 'identified');

-- CreateEnum
CREATE TYPE "notification_type" AS ENUM ('changelog', 'feedback', 'status', 'comment');

-- CreateEnum
CREATE TYPE "sign_in_method" AS ENUM ('email', 'token');

-- CreateEnum
CREATE TYPE "idea_status" AS ENUM ('pending', 'open', 'declined', 'spam', 'merged');

-- CreateEnum
CREATE TYPE "comment_status" AS ENUM ('pending', 'published', 'spam', 'internal');

-- CreateEnum
CREATE TYPE "inbox_entry_type" AS ENUM ('feedback', 'reply', 'idea', 'comment');

-- DropIndex
DROP INDEX "changelog_views_visitor_key_idx";

-- DropIndex
DROP INDEX "feedback_visitor_key_client_message_id_key";

-- DropIndex
DROP INDEX "notifications_team_id_entry_id_visitor_key_key";

-- DropIndex
DROP INDEX "notifications_visitor_key_created_at_idx";

-- DropIndex
DROP INDEX "votes_visitor_key_idx";

-- AlterTable
ALTER TABLE "integrations" DROP COLUMN "queued_until";

-- AlterTable
ALTER TABLE "memberships" ADD COLUMN     "inbox_mail" "inbox_entry_type"[] DEFAULT ARRAY[]::"inbox_entry_type"[];

-- AlterTable
ALTER TABLE "outgoing_mails" ADD COLUMN     "person_id" UUID;

-- AlterTable
ALTER TABLE "portals" ADD COLUMN     "access" "portal_access" NOT NULL DEFAULT 'public',
ADD COLUMN     "allowed_email_domains" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "attachments" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "comments" "posting_mode" NOT NULL DEFAULT 'off',
ADD COLUMN     "description" TEXT,
ADD COLUMN     "domain" TEXT,
ADD COLUMN     "domain_challenge" TEXT,
ADD COLUMN     "email_sign_in" BOOLEAN NOT NULL DEFAULT true,
ADD COLUMN     "icon_id" UUID,
ADD COLUMN     "ideas" "posting_mode" NOT NULL DEFAULT 'off',
ADD COLUMN     "links" JSONB NOT NULL DEFAULT '[]',
ADD COLUMN     "logo_id" UUID,
ADD COLUMN     "preview_image_id" UUID,
ADD COLUMN     "require_sign_in" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "sign_in_url" TEXT,
ADD COLUMN     "verified_domain" TEXT;

-- AlterTable
ALTER TABLE "subscriptions" ADD COLUMN     "language" TEXT,
ADD COLUMN     "person_id" UUID;

-- AlterTable
ALTER TABLE "webhook_deliveries" ADD COLUMN     "person_id" UUID;

-- CreateTable
CREATE TABLE "team_portals" (
    "team_id" UUID NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "slug" TEXT,
    "name" TEXT,
    "color" TEXT NOT NULL,
    "site_ids" UUID[],
    "version" INTEGER NOT NULL DEFAULT 1,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "team_portals_pkey" PRIMARY KEY ("team_id")
);

-- CreateTable
CREATE TABLE "people" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "visitor_key" TEXT NOT NULL,
    "anonymous" BOOLEAN NOT NULL,
    "external_id" TEXT,
    "email" TEXT,
    "email_verified_at" TIMESTAMPTZ(3),
    "name" TEXT,
    "language" TEXT,
    "tags" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "properties" JSONB NOT NULL DEFAULT '{}',
    "invited" BOOLEAN NOT NULL DEFAULT false,
    "blocked_at" TIMESTAMPTZ(3),
    "receives_mail" BOOLEAN NOT NULL DEFAULT true,
    "unsubscribe_token" TEXT,
    "search_text" TEXT NOT NULL DEFAULT '',
    "search_trigrams" INTEGER[] DEFAULT ARRAY[]::INTEGER[],
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "people_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "identity_secrets" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "encrypted_secret" TEXT NOT NULL,
    "encrypted_previous_secret" TEXT,
    "previous_secret_expires_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "identity_secrets_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "person_sessions" (
    "token_hash" TEXT NOT NULL,
    "team_id" UUID NOT NULL,
    "person_id" UUID NOT NULL,
    "method" "sign_in_method" NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "person_sessions_pkey" PRIMARY KEY ("token_hash")
);

-- CreateTable
CREATE TABLE "person_codes" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "code_hash" TEXT NOT NULL,
    "link_hash" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "visitor_key" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "spent_at" TIMESTAMPTZ(3),

    CONSTRAINT "person_codes_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "uploads" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "person_id" UUID,
    "name" TEXT NOT NULL,
    "media_type" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "content" BYTEA NOT NULL,
    "feedback_id" UUID,
    "message_id" UUID,
    "idea_id" UUID,
    "comment_id" UUID,
    "expires_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "uploads_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "ideas" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "person_id" UUID,
    "client_message_id" TEXT,
    "title" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "status" "idea_status" NOT NULL,
    "tags" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "merged_into_idea_id" UUID,
    "merged_into_item_id" UUID,
    "upvotes" INTEGER NOT NULL DEFAULT 0,
    "downvotes" INTEGER NOT NULL DEFAULT 0,
    "score" INTEGER NOT NULL DEFAULT 0,
    "trend" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "search_text" TEXT NOT NULL,
    "search_trigrams" INTEGER[],
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "ideas_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "idea_votes" (
    "team_id" UUID NOT NULL,
    "idea_id" UUID NOT NULL,
    "person_id" UUID NOT NULL,
    "type" "vote_type" NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "idea_votes_pkey" PRIMARY KEY ("team_id","idea_id","person_id")
);

-- CreateTable
CREATE TABLE "comments" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "idea_id" UUID,
    "item_id" UUID,
    "person_id" UUID,
    "actor_type" "actor_type",
    "actor_id" UUID,
    "client_message_id" TEXT,
    "body" TEXT NOT NULL,
    "status" "comment_status" NOT NULL,
    "pinned" BOOLEAN NOT NULL DEFAULT false,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,
    "edited_at" TIMESTAMPTZ(3),

    CONSTRAINT "comments_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "follows" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "person_id" UUID NOT NULL,
    "idea_id" UUID,
    "item_id" UUID,
    "following" BOOLEAN NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "follows_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "inbox_entries" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "type" "inbox_entry_type" NOT NULL,
    "person_id" UUID,
    "feedback_id" UUID,
    "message_id" UUID,
    "idea_id" UUID,
    "comment_id" UUID,
    "unread" BOOLEAN NOT NULL DEFAULT true,
    "mail_at" TIMESTAMPTZ(3),
    "mailed_at" TIMESTAMPTZ(3),
    "lease_id" UUID,
    "lease_expires_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "inbox_entries_pkey" PRIMARY KEY ("team_id","id")
);

-- An upload is read in parts, which Postgres can do without reading the rest only if it is not compressed.
ALTER TABLE "uploads" ALTER COLUMN "content" SET STORAGE EXTERNAL;

-- Each visitor and each confirmed subscriber becomes a person, dated by the first thing that they did.
INSERT INTO people (id, team_id, site_id, visitor_key, anonymous, email, email_verified_at, search_text, created_at, updated_at)
SELECT
  -- A UUID of version 7 starts with its time in milliseconds.
  (lpad(to_hex((extract(epoch FROM created_at) * 1000)::bigint), 12, '0') || '7' || right(replace(gen_random_uuid()::text, '-', ''), 19))::uuid,
  team_id, site_id, visitor_key, email IS NULL, email, confirmed_at, coalesce(email, ''), created_at, created_at
FROM (
  SELECT team_id, site_id, visitor_key, NULL AS email, NULL::timestamptz AS confirmed_at, coalesce(min(created_at), now()) AS created_at
  FROM (
    SELECT team_id, site_id, visitor_key, created_at FROM votes JOIN vote_tallies USING (team_id, item_id)
    UNION ALL
    SELECT team_id, site_id, visitor_key, created_at FROM feedback WHERE visitor_key IS NOT NULL
    UNION ALL
    SELECT seen.team_id, site_id, visitor_key, NULL FROM changelog_views seen
    JOIN changelog_entries entry ON (entry.team_id, entry.id) = (seen.team_id, seen.entry_id)
    UNION ALL
    SELECT dismissal.team_id, site_id, visitor_key, NULL FROM announcement_dismissals dismissal
    JOIN announcements banner ON (banner.team_id, banner.id) = (dismissal.team_id, dismissal.announcement_id)
    UNION ALL
    SELECT notification.team_id, coalesce(entry.site_id, thread.site_id), notification.visitor_key, notification.created_at
    FROM notifications notification
    LEFT JOIN changelog_entries entry ON (entry.team_id, entry.id) = (notification.team_id, notification.entry_id)
    LEFT JOIN feedback thread ON (thread.team_id, thread.id) = (notification.team_id, notification.feedback_id)
  ) activity
  GROUP BY team_id, site_id, visitor_key
  UNION ALL
  SELECT team_id, site_id, replace(gen_random_uuid()::text, '-', ''), email, confirmed_at, created_at
  FROM subscriptions WHERE confirmed_at IS NOT NULL
) known;
ANALYZE people;

ALTER TABLE "announcement_dismissals" ADD COLUMN "person_id" UUID;
UPDATE announcement_dismissals old SET person_id = people.id FROM people
WHERE (people.team_id, people.visitor_key) = (old.team_id, old.visitor_key);

ALTER TABLE "changelog_views" ADD COLUMN "person_id" UUID;
UPDATE changelog_views old SET person_id = people.id FROM people
WHERE (people.team_id, people.visitor_key) = (old.team_id, old.visitor_key);

ALTER TABLE "feedback" ADD COLUMN "person_id" UUID;
UPDATE feedback old SET person_id = people.id FROM people
WHERE (people.team_id, people.visitor_key) = (old.team_id, old.visitor_key);

ALTER TABLE "notifications" ADD COLUMN "person_id" UUID;
UPDATE notifications old SET person_id = people.id FROM people
WHERE (people.team_id, people.visitor_key) = (old.team_id, old.visitor_key);

ALTER TABLE "votes" ADD COLUMN "person_id" UUID;
UPDATE votes old SET person_id = people.id FROM people
WHERE (people.team_id, people.visitor_key) = (old.team_id, old.visitor_key);

ALTER TABLE "notifications" ADD COLUMN "type" "notification_type";
UPDATE notifications SET type = CASE WHEN entry_id IS NULL THEN 'feedback' ELSE 'changelog' END::notification_type;

UPDATE subscriptions old SET person_id = people.id FROM people
WHERE (people.team_id, people.site_id, people.email) = (old.team_id, old.site_id, old.email);

-- A job makes the subscribers searchable.
INSERT INTO site_upgrades (team_id, site_id, due_at)
SELECT team_id, site_id, min(created_at) FROM people WHERE email IS NOT NULL GROUP BY team_id, site_id
ON CONFLICT DO NOTHING;

-- AlterTable
ALTER TABLE "announcement_dismissals" DROP CONSTRAINT "announcement_dismissals_pkey",
DROP COLUMN "visitor_key",
ALTER COLUMN "person_id" SET NOT NULL,
ADD CONSTRAINT "announcement_dismissals_pkey" PRIMARY KEY ("team_id", "announcement_id", "person_id");

-- AlterTable
ALTER TABLE "changelog_views" DROP CONSTRAINT "changelog_views_pkey",
DROP COLUMN "visitor_key",
ALTER COLUMN "person_id" SET NOT NULL,
ADD CONSTRAINT "changelog_views_pkey" PRIMARY KEY ("team_id", "entry_id", "person_id");

-- AlterTable
ALTER TABLE "feedback" DROP COLUMN "visitor_key";

-- AlterTable
ALTER TABLE "notifications" DROP COLUMN "visitor_key",
ADD COLUMN     "comment_id" UUID,
ADD COLUMN     "idea_id" UUID,
ADD COLUMN     "item_id" UUID,
ADD COLUMN     "lease_expires_at" TIMESTAMPTZ(3),
ADD COLUMN     "lease_id" UUID,
ADD COLUMN     "mail_at" TIMESTAMPTZ(3),
ADD COLUMN     "message_id" UUID,
ALTER COLUMN "person_id" SET NOT NULL,
ADD COLUMN     "status" TEXT,
ALTER COLUMN "type" SET NOT NULL;

-- AlterTable
ALTER TABLE "votes" DROP CONSTRAINT "votes_pkey",
DROP COLUMN "visitor_key",
ALTER COLUMN "person_id" SET NOT NULL,
ADD CONSTRAINT "votes_pkey" PRIMARY KEY ("team_id", "item_id", "person_id");

-- CreateIndex
CREATE UNIQUE INDEX "team_portals_slug_key" ON "team_portals"("slug");

-- CreateIndex
CREATE UNIQUE INDEX "people_unsubscribe_token_key" ON "people"("unsubscribe_token");

-- CreateIndex
CREATE INDEX "people_team_id_site_id_email_idx" ON "people"("team_id", "site_id", "email");

-- CreateIndex
CREATE INDEX "people_team_id_site_id_id_idx" ON "people"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "people_team_id_site_id_anonymous_id_idx" ON "people"("team_id", "site_id", "anonymous", "id");

-- CreateIndex
CREATE INDEX "people_team_id_site_id_blocked_at_idx" ON "people"("team_id", "site_id", "blocked_at");

-- CreateIndex
CREATE INDEX "people_tags_idx" ON "people" USING GIN ("tags");

-- CreateIndex
CREATE INDEX "people_search_trigrams_idx" ON "people" USING GIN ("search_trigrams");

-- CreateIndex
CREATE UNIQUE INDEX "people_team_id_visitor_key_key" ON "people"("team_id", "visitor_key");

-- CreateIndex
CREATE UNIQUE INDEX "people_team_id_site_id_external_id_key" ON "people"("team_id", "site_id", "external_id");

-- CreateIndex
CREATE INDEX "person_sessions_person_id_idx" ON "person_sessions"("person_id");

-- CreateIndex
CREATE INDEX "person_sessions_expires_at_idx" ON "person_sessions"("expires_at");

-- CreateIndex
CREATE UNIQUE INDEX "person_codes_link_hash_key" ON "person_codes"("link_hash");

-- CreateIndex
CREATE INDEX "person_codes_team_id_site_id_email_idx" ON "person_codes"("team_id", "site_id", "email");

-- CreateIndex
CREATE INDEX "uploads_team_id_site_id_idx" ON "uploads"("team_id", "site_id");

-- CreateIndex
CREATE INDEX "uploads_person_id_idx" ON "uploads"("person_id");

-- CreateIndex
CREATE INDEX "uploads_feedback_id_idx" ON "uploads"("feedback_id");

-- CreateIndex
CREATE INDEX "uploads_idea_id_idx" ON "uploads"("idea_id");

-- CreateIndex
CREATE INDEX "uploads_comment_id_idx" ON "uploads"("comment_id");

-- CreateIndex
CREATE INDEX "uploads_expires_at_idx" ON "uploads"("expires_at");

-- CreateIndex
CREATE INDEX "ideas_team_id_site_id_id_idx" ON "ideas"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "ideas_team_id_site_id_score_id_idx" ON "ideas"("team_id", "site_id", "score", "id");

-- CreateIndex
CREATE INDEX "ideas_team_id_site_id_trend_id_idx" ON "ideas"("team_id", "site_id", "trend", "id");

-- CreateIndex
CREATE INDEX "ideas_team_id_site_id_status_id_idx" ON "ideas"("team_id", "site_id", "status", "id");

-- CreateIndex
CREATE INDEX "ideas_person_id_idx" ON "ideas"("person_id");

-- CreateIndex
CREATE INDEX "ideas_merged_into_idea_id_idx" ON "ideas"("merged_into_idea_id");

-- CreateIndex
CREATE INDEX "ideas_merged_into_item_id_idx" ON "ideas"("merged_into_item_id");

-- CreateIndex
CREATE INDEX "ideas_tags_idx" ON "ideas" USING GIN ("tags");

-- CreateIndex
CREATE INDEX "ideas_search_trigrams_idx" ON "ideas" USING GIN ("search_trigrams");

-- CreateIndex
CREATE INDEX "idea_votes_person_id_idx" ON "idea_votes"("person_id");

-- CreateIndex
CREATE INDEX "comments_team_id_site_id_id_idx" ON "comments"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "comments_team_id_site_id_status_id_idx" ON "comments"("team_id", "site_id", "status", "id");

-- CreateIndex
CREATE INDEX "comments_idea_id_id_idx" ON "comments"("idea_id", "id");

-- CreateIndex
CREATE INDEX "comments_item_id_id_idx" ON "comments"("item_id", "id");

-- CreateIndex
CREATE INDEX "comments_person_id_idx" ON "comments"("person_id");

-- CreateIndex
CREATE INDEX "follows_person_id_idx" ON "follows"("person_id");

-- CreateIndex
CREATE UNIQUE INDEX "follows_idea_id_person_id_key" ON "follows"("idea_id", "person_id");

-- CreateIndex
CREATE UNIQUE INDEX "follows_item_id_person_id_key" ON "follows"("item_id", "person_id");

-- CreateIndex
CREATE INDEX "inbox_entries_team_id_unread_id_idx" ON "inbox_entries"("team_id", "unread", "id");

-- CreateIndex
CREATE INDEX "inbox_entries_team_id_site_id_id_idx" ON "inbox_entries"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "inbox_entries_person_id_idx" ON "inbox_entries"("person_id");

-- CreateIndex
CREATE INDEX "inbox_entries_feedback_id_idx" ON "inbox_entries"("feedback_id");

-- CreateIndex
CREATE INDEX "inbox_entries_idea_id_idx" ON "inbox_entries"("idea_id");

-- CreateIndex
CREATE INDEX "inbox_entries_comment_id_idx" ON "inbox_entries"("comment_id");

-- CreateIndex
CREATE INDEX "inbox_entries_mail_at_idx" ON "inbox_entries"("mail_at");

-- CreateIndex
CREATE INDEX "inbox_entries_team_id_mail_at_idx" ON "inbox_entries"("team_id", "mail_at");

-- CreateIndex
CREATE INDEX "inbox_entries_team_id_mailed_at_idx" ON "inbox_entries"("team_id", "mailed_at");

-- CreateIndex
CREATE INDEX "announcement_dismissals_person_id_idx" ON "announcement_dismissals"("person_id");

-- CreateIndex
CREATE INDEX "changelog_views_person_id_idx" ON "changelog_views"("person_id");

-- CreateIndex
CREATE INDEX "feedback_person_id_idx" ON "feedback"("person_id");

-- CreateIndex
CREATE INDEX "notifications_item_id_idx" ON "notifications"("item_id");

-- CreateIndex
CREATE INDEX "notifications_idea_id_idx" ON "notifications"("idea_id");

-- CreateIndex
CREATE INDEX "notifications_comment_id_idx" ON "notifications"("comment_id");

-- CreateIndex
CREATE INDEX "notifications_person_id_created_at_idx" ON "notifications"("person_id", "created_at");

-- CreateIndex
CREATE INDEX "notifications_mail_at_idx" ON "notifications"("mail_at");

-- CreateIndex
CREATE INDEX "notifications_team_id_mail_at_idx" ON "notifications"("team_id", "mail_at");

-- CreateIndex
CREATE UNIQUE INDEX "notifications_team_id_entry_id_person_id_key" ON "notifications"("team_id", "entry_id", "person_id");

-- CreateIndex
CREATE INDEX "outgoing_mails_person_id_idx" ON "outgoing_mails"("person_id");

-- CreateIndex
CREATE UNIQUE INDEX "portals_verified_domain_key" ON "portals"("verified_domain");

-- CreateIndex
CREATE INDEX "subscriptions_person_id_idx" ON "subscriptions"("person_id");

-- CreateIndex
CREATE INDEX "votes_person_id_idx" ON "votes"("person_id");

-- CreateIndex
CREATE INDEX "webhook_deliveries_person_id_idx" ON "webhook_deliveries"("person_id");

-- AddForeignKey
ALTER TABLE "webhook_deliveries" ADD CONSTRAINT "webhook_deliveries_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "team_portals" ADD CONSTRAINT "team_portals_team_id_fkey" FOREIGN KEY ("team_id") REFERENCES "teams"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "votes" ADD CONSTRAINT "votes_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "changelog_views" ADD CONSTRAINT "changelog_views_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "announcement_dismissals" ADD CONSTRAINT "announcement_dismissals_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "feedback" ADD CONSTRAINT "feedback_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "notifications" ADD CONSTRAINT "notifications_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "notifications" ADD CONSTRAINT "notifications_team_id_item_id_fkey" FOREIGN KEY ("team_id", "item_id") REFERENCES "roadmap_items"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "notifications" ADD CONSTRAINT "notifications_team_id_idea_id_fkey" FOREIGN KEY ("team_id", "idea_id") REFERENCES "ideas"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "notifications" ADD CONSTRAINT "notifications_team_id_comment_id_fkey" FOREIGN KEY ("team_id", "comment_id") REFERENCES "comments"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "subscriptions" ADD CONSTRAINT "subscriptions_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "people" ADD CONSTRAINT "people_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "identity_secrets" ADD CONSTRAINT "identity_secrets_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "person_sessions" ADD CONSTRAINT "person_sessions_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "person_codes" ADD CONSTRAINT "person_codes_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "uploads" ADD CONSTRAINT "uploads_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "uploads" ADD CONSTRAINT "uploads_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "uploads" ADD CONSTRAINT "uploads_team_id_feedback_id_fkey" FOREIGN KEY ("team_id", "feedback_id") REFERENCES "feedback"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "uploads" ADD CONSTRAINT "uploads_team_id_idea_id_fkey" FOREIGN KEY ("team_id", "idea_id") REFERENCES "ideas"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "uploads" ADD CONSTRAINT "uploads_team_id_comment_id_fkey" FOREIGN KEY ("team_id", "comment_id") REFERENCES "comments"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ideas" ADD CONSTRAINT "ideas_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ideas" ADD CONSTRAINT "ideas_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ideas" ADD CONSTRAINT "ideas_team_id_merged_into_idea_id_fkey" FOREIGN KEY ("team_id", "merged_into_idea_id") REFERENCES "ideas"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ideas" ADD CONSTRAINT "ideas_team_id_merged_into_item_id_fkey" FOREIGN KEY ("team_id", "merged_into_item_id") REFERENCES "roadmap_items"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "idea_votes" ADD CONSTRAINT "idea_votes_team_id_idea_id_fkey" FOREIGN KEY ("team_id", "idea_id") REFERENCES "ideas"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "idea_votes" ADD CONSTRAINT "idea_votes_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "comments" ADD CONSTRAINT "comments_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "comments" ADD CONSTRAINT "comments_team_id_idea_id_fkey" FOREIGN KEY ("team_id", "idea_id") REFERENCES "ideas"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "comments" ADD CONSTRAINT "comments_team_id_item_id_fkey" FOREIGN KEY ("team_id", "item_id") REFERENCES "roadmap_items"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "comments" ADD CONSTRAINT "comments_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "follows" ADD CONSTRAINT "follows_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "follows" ADD CONSTRAINT "follows_team_id_idea_id_fkey" FOREIGN KEY ("team_id", "idea_id") REFERENCES "ideas"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "follows" ADD CONSTRAINT "follows_team_id_item_id_fkey" FOREIGN KEY ("team_id", "item_id") REFERENCES "roadmap_items"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "inbox_entries" ADD CONSTRAINT "inbox_entries_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "inbox_entries" ADD CONSTRAINT "inbox_entries_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "inbox_entries" ADD CONSTRAINT "inbox_entries_team_id_feedback_id_fkey" FOREIGN KEY ("team_id", "feedback_id") REFERENCES "feedback"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "inbox_entries" ADD CONSTRAINT "inbox_entries_team_id_idea_id_fkey" FOREIGN KEY ("team_id", "idea_id") REFERENCES "ideas"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "inbox_entries" ADD CONSTRAINT "inbox_entries_team_id_comment_id_fkey" FOREIGN KEY ("team_id", "comment_id") REFERENCES "comments"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;
