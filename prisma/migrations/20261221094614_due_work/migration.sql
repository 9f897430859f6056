-- CreateEnum
CREATE TYPE "work_priority" AS ENUM ('urgent', 'normal', 'bulk');

-- DropIndex
DROP INDEX "outgoing_mails_next_attempt_at_idx";

-- AlterTable
ALTER TABLE "changelog_entries" ADD COLUMN     "lease_expires_at" TIMESTAMPTZ(3),
ADD COLUMN     "lease_id" UUID;

-- AlterTable
ALTER TABLE "outgoing_mails" ADD COLUMN     "lease_expires_at" TIMESTAMPTZ(3),
ADD COLUMN     "lease_id" UUID,
ADD COLUMN     "priority" "work_priority" NOT NULL DEFAULT 'normal',
ADD COLUMN     "team_id" UUID NOT NULL DEFAULT '00000000-0000-0000-0000-000000000000';

-- AlterTable
ALTER TABLE "subscriptions" ADD COLUMN     "lease_expires_at" TIMESTAMPTZ(3),
ADD COLUMN     "lease_id" UUID;

-- AlterTable
ALTER TABLE "webhooks" ADD COLUMN     "next_turn_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP;

-- CreateIndex
CREATE INDEX "changelog_entries_team_id_notify_at_idx" ON "changelog_entries"("team_id", "notify_at");

-- CreateIndex
CREATE INDEX "integrations_team_id_next_sync_at_idx" ON "integrations"("team_id", "next_sync_at");

-- CreateIndex
CREATE INDEX "outgoing_mails_priority_next_attempt_at_idx" ON "outgoing_mails"("priority", "next_attempt_at");

-- CreateIndex
CREATE INDEX "outgoing_mails_priority_team_id_next_attempt_at_idx" ON "outgoing_mails"("priority", "team_id", "next_attempt_at");

-- CreateIndex
CREATE INDEX "subscriptions_team_id_next_digest_at_idx" ON "subscriptions"("team_id", "next_digest_at");

-- CreateIndex
CREATE INDEX "webhooks_next_turn_at_idx" ON "webhooks"("next_turn_at");

-- CreateIndex
CREATE INDEX "webhooks_team_id_next_turn_at_idx" ON "webhooks"("team_id", "next_turn_at");

-- A wait that a receiver asked for with Retry-After was stored as a long claim.
UPDATE "webhooks" SET
  "next_turn_at" = CASE WHEN "claim_id" IS NULL THEN "created_at" ELSE "claim_expires_at" END,
  "claim_id" = NULL,
  "claim_expires_at" = NULL;
