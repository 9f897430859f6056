-- CreateEnum
CREATE TYPE "device_end_reason" AS ENUM ('unsubscribed', 'gone');

-- CreateEnum
CREATE TYPE "message_source" AS ENUM ('direct', 'broadcast', 'schedule', 'sequence', 'changelog', 'follow', 'welcome', 'goodbye');

-- CreateEnum
CREATE TYPE "message_status" AS ENUM ('scheduled', 'sending', 'paused', 'completed', 'cancelled', 'ongoing');

-- CreateEnum
CREATE TYPE "message_delivery_status" AS ENUM ('pending', 'sent', 'failed', 'cancelled');

-- CreateEnum
CREATE TYPE "schedule_unit" AS ENUM ('hour', 'day', 'week', 'month');

-- CreateEnum
CREATE TYPE "sequence_trigger" AS ENUM ('subscribed', 'tag', 'topic');

-- AlterTable
ALTER TABLE "notifications" ADD COLUMN     "delivery_id" UUID;

-- CreateTable
CREATE TABLE "messaging_settings" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "sender_name" TEXT,
    "signature" TEXT,
    "icon_url" TEXT,
    "badge_url" TEXT,
    "hero_image_url" TEXT,
    "prefix_titles" BOOLEAN NOT NULL DEFAULT false,
    "time_zone" TEXT NOT NULL DEFAULT 'UTC',
    "quiet_from" TEXT,
    "quiet_until" TEXT,
    "channel_order" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "welcome" JSONB,
    "goodbye" JSONB,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "messaging_settings_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "channels" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "encrypted_credentials" TEXT NOT NULL,
    "details" JSONB NOT NULL,
    "paused_reason" TEXT,
    "blocked_until" TIMESTAMPTZ(3),
    "send_at" TIMESTAMPTZ(3),
    "lease_id" UUID,
    "lease_expires_at" TIMESTAMPTZ(3),
    "connected" BOOLEAN NOT NULL DEFAULT true,
    "connection_error" TEXT,
    "poll_at" TIMESTAMPTZ(3),
    "poll_cursor" TEXT,
    "poll_lease_id" UUID,
    "poll_lease_expires_at" TIMESTAMPTZ(3),
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "channels_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "channel_updates" (
    "team_id" UUID NOT NULL,
    "channel_id" UUID NOT NULL,
    "key_hash" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "channel_updates_pkey" PRIMARY KEY ("team_id","channel_id","key_hash")
);

-- CreateTable
CREATE TABLE "devices" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "person_id" UUID NOT NULL,
    "channel" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "address_hash" TEXT NOT NULL,
    "keys" JSONB,
    "browser" TEXT,
    "os" TEXT,
    "device_type" TEXT,
    "time_zone" TEXT,
    "preferences_token" UUID NOT NULL DEFAULT gen_random_uuid(),
    "ended_at" TIMESTAMPTZ(3),
    "end_reason" "device_end_reason",
    "seen_at" TIMESTAMPTZ(3) NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "devices_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "device_links" (
    "token_hash" TEXT NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "person_id" UUID,
    "channel" TEXT NOT NULL,
    "email" TEXT,
    "language" TEXT,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "device_links_pkey" PRIMARY KEY ("token_hash")
);

-- CreateTable
CREATE TABLE "topics" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "description" TEXT,
    "required" BOOLEAN NOT NULL DEFAULT false,
    "subscribed_by_default" BOOLEAN NOT NULL DEFAULT false,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "topics_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "topic_choices" (
    "team_id" UUID NOT NULL,
    "topic_id" UUID NOT NULL,
    "person_id" UUID NOT NULL,
    "subscribed" BOOLEAN NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "topic_choices_pkey" PRIMARY KEY ("person_id","topic_id")
);

-- CreateTable
CREATE TABLE "message_templates" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "content" JSONB NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "message_templates_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "messages" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "person_id" UUID,
    "source" "message_source" NOT NULL,
    "source_key" TEXT,
    "name" TEXT NOT NULL,
    "status" "message_status" NOT NULL,
    "content" JSONB NOT NULL,
    "audience" JSONB,
    "options" JSONB NOT NULL,
    "send_at" TIMESTAMPTZ(3) NOT NULL,
    "expand_at" TIMESTAMPTZ(3),
    "expanded_until" UUID,
    "lease_id" UUID,
    "lease_expires_at" TIMESTAMPTZ(3),
    "expected" INTEGER NOT NULL DEFAULT 0,
    "total" INTEGER NOT NULL DEFAULT 0,
    "sent" INTEGER NOT NULL DEFAULT 0,
    "failed" INTEGER NOT NULL DEFAULT 0,
    "cancelled" INTEGER NOT NULL DEFAULT 0,
    "delivered" INTEGER NOT NULL DEFAULT 0,
    "shown" INTEGER NOT NULL DEFAULT 0,
    "clicked" INTEGER NOT NULL DEFAULT 0,
    "started_at" TIMESTAMPTZ(3),
    "late_start_at" TIMESTAMPTZ(3),
    "finished_at" TIMESTAMPTZ(3),
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "messages_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "message_deliveries" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "message_id" UUID NOT NULL,
    "person_id" UUID NOT NULL,
    "device_id" UUID NOT NULL,
    "channel" TEXT NOT NULL,
    "failed_device_ids" UUID[] DEFAULT ARRAY[]::UUID[],
    "content" JSONB,
    "links" JSONB,
    "receipt_token" UUID NOT NULL DEFAULT gen_random_uuid(),
    "status" "message_delivery_status" NOT NULL DEFAULT 'pending',
    "priority" "work_priority" NOT NULL,
    "held" BOOLEAN NOT NULL DEFAULT false,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "next_attempt_at" TIMESTAMPTZ(3),
    "error_code" TEXT,
    "error" TEXT,
    "provider_id" TEXT,
    "sent_at" TIMESTAMPTZ(3),
    "delivered_at" TIMESTAMPTZ(3),
    "shown_at" TIMESTAMPTZ(3),
    "clicked_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "message_deliveries_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "messaging_days" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "date" DATE NOT NULL,
    "channel" TEXT NOT NULL,
    "subscribed" INTEGER NOT NULL DEFAULT 0,
    "unsubscribed" INTEGER NOT NULL DEFAULT 0,
    "sent" INTEGER NOT NULL DEFAULT 0,
    "failed" INTEGER NOT NULL DEFAULT 0,
    "delivered" INTEGER NOT NULL DEFAULT 0,
    "shown" INTEGER NOT NULL DEFAULT 0,
    "clicked" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "messaging_days_pkey" PRIMARY KEY ("team_id","site_id","date","channel")
);

-- CreateTable
CREATE TABLE "message_schedules" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "message" JSONB NOT NULL,
    "every" INTEGER NOT NULL,
    "unit" "schedule_unit" NOT NULL,
    "starts_at" TEXT NOT NULL,
    "time_zone" TEXT NOT NULL,
    "ends_at" TIMESTAMPTZ(3),
    "next_run_at" TIMESTAMPTZ(3),
    "last_run_at" TIMESTAMPTZ(3),
    "lease_id" UUID,
    "lease_expires_at" TIMESTAMPTZ(3),
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "message_schedules_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "sequences" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "enabled" BOOLEAN NOT NULL,
    "trigger" "sequence_trigger" NOT NULL,
    "trigger_value" TEXT,
    "channels" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "steps" JSONB NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "sequences_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateTable
CREATE TABLE "sequence_enrollments" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "sequence_id" UUID NOT NULL,
    "person_id" UUID NOT NULL,
    "step" INTEGER NOT NULL DEFAULT 0,
    "next_step_at" TIMESTAMPTZ(3),
    "last_delivery_id" UUID,
    "stopped_at" TIMESTAMPTZ(3),
    "lease_id" UUID,
    "lease_expires_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "sequence_enrollments_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateIndex
CREATE INDEX "channels_send_at_idx" ON "channels"("send_at");

-- CreateIndex
CREATE INDEX "channels_team_id_send_at_idx" ON "channels"("team_id", "send_at");

-- CreateIndex
CREATE INDEX "channels_poll_at_idx" ON "channels"("poll_at");

-- CreateIndex
CREATE INDEX "channels_team_id_poll_at_idx" ON "channels"("team_id", "poll_at");

-- CreateIndex
CREATE UNIQUE INDEX "channels_id_key" ON "channels"("id");

-- CreateIndex
CREATE UNIQUE INDEX "channels_team_id_site_id_kind_key" ON "channels"("team_id", "site_id", "kind");

-- CreateIndex
CREATE INDEX "channel_updates_created_at_idx" ON "channel_updates" USING BRIN ("created_at");

-- CreateIndex
CREATE UNIQUE INDEX "devices_preferences_token_key" ON "devices"("preferences_token");

-- CreateIndex
CREATE INDEX "devices_team_id_site_id_id_idx" ON "devices"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "devices_person_id_idx" ON "devices"("person_id");

-- CreateIndex
CREATE INDEX "devices_ended_at_idx" ON "devices"("ended_at");

-- CreateIndex
CREATE UNIQUE INDEX "devices_address_hash_site_id_channel_key" ON "devices"("address_hash", "site_id", "channel");

-- CreateIndex
CREATE INDEX "device_links_team_id_site_id_idx" ON "device_links"("team_id", "site_id");

-- CreateIndex
CREATE INDEX "device_links_person_id_idx" ON "device_links"("person_id");

-- CreateIndex
CREATE INDEX "device_links_expires_at_idx" ON "device_links"("expires_at");

-- CreateIndex
CREATE UNIQUE INDEX "topics_team_id_site_id_key_key" ON "topics"("team_id", "site_id", "key");

-- CreateIndex
CREATE INDEX "topic_choices_topic_id_idx" ON "topic_choices"("topic_id");

-- CreateIndex
CREATE INDEX "topic_choices_team_id_person_id_topic_id_idx" ON "topic_choices"("team_id", "person_id", "topic_id");

-- CreateIndex
CREATE UNIQUE INDEX "message_templates_team_id_site_id_key_key" ON "message_templates"("team_id", "site_id", "key");

-- CreateIndex
CREATE INDEX "messages_team_id_site_id_id_idx" ON "messages"("team_id", "site_id", "id");

-- CreateIndex
CREATE INDEX "messages_status_team_id_idx" ON "messages"("status", "team_id");

-- CreateIndex
CREATE INDEX "messages_person_id_idx" ON "messages"("person_id");

-- CreateIndex
CREATE INDEX "messages_expand_at_idx" ON "messages"("expand_at");

-- CreateIndex
CREATE INDEX "messages_team_id_expand_at_idx" ON "messages"("team_id", "expand_at");

-- CreateIndex
CREATE INDEX "messages_late_start_at_idx" ON "messages"("late_start_at");

-- CreateIndex
CREATE INDEX "messages_source_finished_at_idx" ON "messages"("source", "finished_at");

-- CreateIndex
CREATE UNIQUE INDEX "messages_site_id_source_key_key" ON "messages"("site_id", "source_key");

-- CreateIndex
CREATE UNIQUE INDEX "message_deliveries_receipt_token_key" ON "message_deliveries"("receipt_token");

-- CreateIndex
CREATE INDEX "message_deliveries_team_id_id_idx" ON "message_deliveries"("team_id", "id");

-- CreateIndex
CREATE INDEX "message_deliveries_message_id_id_idx" ON "message_deliveries"("message_id", "id");

-- CreateIndex
CREATE INDEX "message_deliveries_person_id_idx" ON "message_deliveries"("person_id");

-- CreateIndex
CREATE INDEX "message_deliveries_due_idx" ON "message_deliveries"("site_id", "channel", "held", "priority", "next_attempt_at");

-- CreateIndex
CREATE INDEX "message_deliveries_created_at_idx" ON "message_deliveries" USING BRIN ("created_at");

-- CreateIndex
CREATE INDEX "message_schedules_team_id_site_id_idx" ON "message_schedules"("team_id", "site_id");

-- CreateIndex
CREATE INDEX "message_schedules_next_run_at_idx" ON "message_schedules"("next_run_at");

-- CreateIndex
CREATE INDEX "message_schedules_team_id_next_run_at_idx" ON "message_schedules"("team_id", "next_run_at");

-- CreateIndex
CREATE INDEX "sequences_team_id_site_id_idx" ON "sequences"("team_id", "site_id");

-- CreateIndex
CREATE INDEX "sequence_enrollments_person_id_idx" ON "sequence_enrollments"("person_id");

-- CreateIndex
CREATE INDEX "sequence_enrollments_next_step_at_idx" ON "sequence_enrollments"("next_step_at");

-- CreateIndex
CREATE INDEX "sequence_enrollments_team_id_next_step_at_idx" ON "sequence_enrollments"("team_id", "next_step_at");

-- CreateIndex
CREATE UNIQUE INDEX "sequence_enrollments_sequence_id_person_id_key" ON "sequence_enrollments"("sequence_id", "person_id");

-- AddForeignKey
ALTER TABLE "messaging_settings" ADD CONSTRAINT "messaging_settings_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "channels" ADD CONSTRAINT "channels_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "channel_updates" ADD CONSTRAINT "channel_updates_team_id_channel_id_fkey" FOREIGN KEY ("team_id", "channel_id") REFERENCES "channels"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "devices" ADD CONSTRAINT "devices_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "devices" ADD CONSTRAINT "devices_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "device_links" ADD CONSTRAINT "device_links_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "device_links" ADD CONSTRAINT "device_links_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "topics" ADD CONSTRAINT "topics_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "topic_choices" ADD CONSTRAINT "topic_choices_team_id_topic_id_fkey" FOREIGN KEY ("team_id", "topic_id") REFERENCES "topics"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "topic_choices" ADD CONSTRAINT "topic_choices_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "message_templates" ADD CONSTRAINT "message_templates_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "messages" ADD CONSTRAINT "messages_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "messages" ADD CONSTRAINT "messages_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "message_deliveries" ADD CONSTRAINT "message_deliveries_team_id_message_id_fkey" FOREIGN KEY ("team_id", "message_id") REFERENCES "messages"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "message_deliveries" ADD CONSTRAINT "message_deliveries_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "messaging_days" ADD CONSTRAINT "messaging_days_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "message_schedules" ADD CONSTRAINT "message_schedules_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "sequences" ADD CONSTRAINT "sequences_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "sequence_enrollments" ADD CONSTRAINT "sequence_enrollments_team_id_sequence_id_fkey" FOREIGN KEY ("team_id", "sequence_id") REFERENCES "sequences"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "sequence_enrollments" ADD CONSTRAINT "sequence_enrollments_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;
