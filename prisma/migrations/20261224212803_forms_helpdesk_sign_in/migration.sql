-- CreateEnum
CREATE TYPE "feedback_source" AS ENUM ('portal', 'api', 'form', 'telegram', 'max');

-- CreateEnum
CREATE TYPE "bot_sign_in_status" AS ENUM ('pending', 'completed', 'cancelled', 'expired');

-- AlterEnum
ALTER TYPE "message_source" ADD VALUE 'helpdesk';
ALTER TYPE "message_source" ADD VALUE 'form';

-- AlterEnum
ALTER TYPE "sign_in_method" ADD VALUE 'bot';

-- AlterTable
ALTER TABLE "feedback" ADD COLUMN     "breach_at" TIMESTAMPTZ(3),
ADD COLUMN     "device_id" UUID,
ADD COLUMN     "first_responded_at" TIMESTAMPTZ(3),
ADD COLUMN     "first_response_due_at" TIMESTAMPTZ(3),
ADD COLUMN     "lease_expires_at" TIMESTAMPTZ(3),
ADD COLUMN     "lease_id" UUID,
ADD COLUMN     "number" INTEGER,
ADD COLUMN     "reported_breaches" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "resolution_due_at" TIMESTAMPTZ(3),
ADD COLUMN     "resolved_at" TIMESTAMPTZ(3),
ADD COLUMN     "source" "feedback_source" NOT NULL DEFAULT 'portal',
ADD COLUMN     "submission_id" UUID,
ADD COLUMN     "type_id" UUID;

-- Existing threads are numbered in the order in which they were opened.
UPDATE "feedback" SET
    "number" = numbered.number,
    "first_responded_at" = (
        SELECT min(created_at) FROM "feedback_messages" message
        WHERE (message.team_id, message.feedback_id) = (numbered.team_id, numbered.id)
          AND actor_type IS NOT NULL AND visible_to_visitor
    )
FROM (
    SELECT team_id, id, row_number() OVER (PARTITION BY site_id ORDER BY created_at, id) AS number FROM "feedback"
) numbered
WHERE ("feedback".team_id, "feedback".id) = (numbered.team_id, numbered.id);

ALTER TABLE "feedback" ALTER COLUMN "number" SET NOT NULL;

-- AlterTable
ALTER TABLE "feedback_messages" ADD COLUMN     "deleted_at" TIMESTAMPTZ(3),
ADD COLUMN     "delivery_ids" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "edited_at" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "portals" ADD COLUMN     "bot_sign_in" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "uploads" ADD COLUMN     "submission_id" UUID;

-- CreateTable
CREATE TABLE "helpdesk_settings" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "enabled" BOOLEAN NOT NULL DEFAULT false,
    "first_response_minutes" INTEGER,
    "resolution_minutes" INTEGER,
    "shows_agent_names" BOOLEAN NOT NULL DEFAULT false,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "helpdesk_settings_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "ticket_counters" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "last_number" INTEGER NOT NULL,

    CONSTRAINT "ticket_counters_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "ticket_types" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT NOT NULL DEFAULT '',
    "active" BOOLEAN NOT NULL DEFAULT true,
    "first_response_minutes" INTEGER,
    "resolution_minutes" INTEGER,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "ticket_types_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "saved_replies" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "title" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "saved_replies_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "chat_files" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "feedback_id" UUID NOT NULL,
    "message_id" UUID,
    "name" TEXT NOT NULL,
    "reference" TEXT NOT NULL,
    "fetch_at" TIMESTAMPTZ(3),
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "error" TEXT,
    "lease_id" UUID,
    "lease_expires_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "chat_files_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "forms" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL DEFAULT true,
    "allowed_origins" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "redirect_url" TEXT,
    "success_message" TEXT,
    "encoding" TEXT,
    "accepts_files" BOOLEAN NOT NULL DEFAULT true,
    "opens_thread" BOOLEAN NOT NULL DEFAULT false,
    "honeypot_field" TEXT NOT NULL,
    "min_seconds" INTEGER NOT NULL DEFAULT 3,
    "spam_words" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "flags_throwaway_addresses" BOOLEAN NOT NULL DEFAULT true,
    "requires_challenge" BOOLEAN NOT NULL DEFAULT false,
    "recipients" JSONB NOT NULL,
    "rules" JSONB NOT NULL,
    "retention_days" INTEGER,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "forms_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "form_submissions" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "form_id" UUID NOT NULL,
    "fields" TEXT NOT NULL,
    "email" TEXT,
    "page_url" TEXT,
    "spam" BOOLEAN NOT NULL,
    "spam_reason" TEXT,
    "warnings" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "challenge_hash" TEXT,
    "search_text" TEXT NOT NULL,
    "delivered_at" TIMESTAMPTZ(3),
    "delivery_ids" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "mail_ids" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "expires_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "form_submissions_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "form_addresses" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "link_token" TEXT NOT NULL,
    "confirmed_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "form_addresses_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "sign_in_settings" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "bot_enabled" BOOLEAN NOT NULL DEFAULT false,
    "site_url" TEXT,
    "callback_url" TEXT,
    "button_text" TEXT,
    "code_template" JSONB,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "sign_in_settings_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "bot_sign_ins" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "link_hash" TEXT,
    "status" "bot_sign_in_status" NOT NULL DEFAULT 'pending',
    "state" TEXT,
    "cross_device" BOOLEAN NOT NULL DEFAULT false,
    "visitor_key" TEXT,
    "channel" TEXT,
    "chat_id" TEXT,
    "username" TEXT,
    "person_id" UUID,
    "code_hash" TEXT,
    "polled_code_hash" TEXT,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "bot_sign_ins_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "one_time_codes" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "person_id" UUID NOT NULL,
    "code_hash" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "used_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "one_time_codes_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateIndex
CREATE INDEX "ticket_types_team_id_site_id_id_idx" ON "ticket_types"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "saved_replies_team_id_site_id_id_idx" ON "saved_replies"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "chat_files_team_id_site_id_idx" ON "chat_files"("team_id", "site_id");

-- CreateIndex
CREATE INDEX "chat_files_feedback_id_idx" ON "chat_files"("feedback_id");

-- CreateIndex
CREATE INDEX "chat_files_fetch_at_idx" ON "chat_files"("fetch_at");

-- CreateIndex
CREATE INDEX "chat_files_team_id_fetch_at_idx" ON "chat_files"("team_id", "fetch_at");

-- CreateIndex
CREATE UNIQUE INDEX "forms_id_key" ON "forms"("id");

-- CreateIndex
CREATE INDEX "forms_team_id_site_id_id_idx" ON "forms"("team_id", "site_id", "id");

-- CreateIndex
CREATE UNIQUE INDEX "form_submissions_challenge_hash_key" ON "form_submissions"("challenge_hash");

-- CreateIndex
CREATE INDEX "form_submissions_team_id_form_id_spam_id_idx" ON "form_submissions"("team_id", "form_id", "spam", "id");

-- CreateIndex
CREATE INDEX "form_submissions_team_id_site_id_email_idx" ON "form_submissions"("team_id", "site_id", "email");

-- CreateIndex
CREATE INDEX "form_submissions_team_id_spam_created_at_idx" ON "form_submissions"("team_id", "spam", "created_at");

-- CreateIndex
CREATE INDEX "form_submissions_expires_at_idx" ON "form_submissions"("expires_at");

-- CreateIndex
CREATE UNIQUE INDEX "form_addresses_link_token_key" ON "form_addresses"("link_token");

-- CreateIndex
CREATE UNIQUE INDEX "form_addresses_team_id_site_id_email_key" ON "form_addresses"("team_id", "site_id", "email");

-- CreateIndex
CREATE UNIQUE INDEX "bot_sign_ins_link_hash_key" ON "bot_sign_ins"("link_hash");

-- CreateIndex
CREATE UNIQUE INDEX "bot_sign_ins_code_hash_key" ON "bot_sign_ins"("code_hash");

-- CreateIndex
CREATE UNIQUE INDEX "bot_sign_ins_polled_code_hash_key" ON "bot_sign_ins"("polled_code_hash");

-- CreateIndex
CREATE INDEX "bot_sign_ins_team_id_site_id_idx" ON "bot_sign_ins"("team_id", "site_id");

-- CreateIndex
CREATE INDEX "bot_sign_ins_person_id_idx" ON "bot_sign_ins"("person_id");

-- CreateIndex
CREATE INDEX "bot_sign_ins_expires_at_idx" ON "bot_sign_ins"("expires_at");

-- CreateIndex
CREATE INDEX "one_time_codes_team_id_site_id_idx" ON "one_time_codes"("team_id", "site_id");

-- CreateIndex
CREATE INDEX "one_time_codes_person_id_idx" ON "one_time_codes"("person_id");

-- CreateIndex
CREATE INDEX "one_time_codes_created_at_idx" ON "one_time_codes"("created_at");

-- CreateIndex
CREATE INDEX "feedback_team_id_updated_at_id_idx" ON "feedback"("team_id", "updated_at", "id");

-- CreateIndex
CREATE INDEX "feedback_submission_id_idx" ON "feedback"("submission_id");

-- CreateIndex
CREATE INDEX "feedback_type_id_idx" ON "feedback"("type_id");

-- CreateIndex
CREATE INDEX "feedback_breach_at_idx" ON "feedback"("breach_at");

-- CreateIndex
CREATE INDEX "feedback_team_id_breach_at_idx" ON "feedback"("team_id", "breach_at");

-- CreateIndex
CREATE UNIQUE INDEX "feedback_site_id_number_key" ON "feedback"("site_id", "number");

-- CreateIndex
CREATE INDEX "uploads_submission_id_idx" ON "uploads"("submission_id");

-- AddForeignKey
ALTER TABLE "uploads" ADD CONSTRAINT "uploads_team_id_submission_id_fkey" FOREIGN KEY ("team_id", "submission_id") REFERENCES "form_submissions"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "helpdesk_settings" ADD CONSTRAINT "helpdesk_settings_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ticket_counters" ADD CONSTRAINT "ticket_counters_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ticket_types" ADD CONSTRAINT "ticket_types_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "saved_replies" ADD CONSTRAINT "saved_replies_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "chat_files" ADD CONSTRAINT "chat_files_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "chat_files" ADD CONSTRAINT "chat_files_team_id_feedback_id_fkey" FOREIGN KEY ("team_id", "feedback_id") REFERENCES "feedback"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "forms" ADD CONSTRAINT "forms_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "form_submissions" ADD CONSTRAINT "form_submissions_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "form_submissions" ADD CONSTRAINT "form_submissions_team_id_form_id_fkey" FOREIGN KEY ("team_id", "form_id") REFERENCES "forms"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "form_addresses" ADD CONSTRAINT "form_addresses_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "sign_in_settings" ADD CONSTRAINT "sign_in_settings_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "bot_sign_ins" ADD CONSTRAINT "bot_sign_ins_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "bot_sign_ins" ADD CONSTRAINT "bot_sign_ins_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "one_time_codes" ADD CONSTRAINT "one_time_codes_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "one_time_codes" ADD CONSTRAINT "one_time_codes_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

INSERT INTO "ticket_counters" ("team_id", "site_id", "last_number")
SELECT team_id, site_id, max(number) FROM "feedback" GROUP BY team_id, site_id;
