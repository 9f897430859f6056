-- AlterTable
ALTER TABLE "uploads" ADD COLUMN     "lease_expires_at" TIMESTAMPTZ(3),
ADD COLUMN     "lease_id" UUID,
ADD COLUMN     "strip_at" TIMESTAMPTZ(3);

-- CreateIndex
CREATE INDEX "uploads_strip_at_idx" ON "uploads"("strip_at");

-- CreateIndex
CREATE INDEX "uploads_team_id_strip_at_idx" ON "uploads"("team_id", "strip_at");

-- A job strips the images that are already stored. An event's attachment keeps its bytes.
UPDATE "uploads" SET "strip_at" = "created_at" WHERE "media_type" LIKE 'image/%' AND "event_attachment_id" IS NULL;

-- A process of the previous release can go on storing images until it is replaced.
ALTER TABLE "uploads" ALTER COLUMN "strip_at" SET DEFAULT CURRENT_TIMESTAMP;
