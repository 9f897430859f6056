-- AlterTable
ALTER TABLE "feedback" ADD COLUMN     "retry_key" TEXT;

-- CreateIndex
CREATE UNIQUE INDEX "feedback_team_id_retry_key_key" ON "feedback"("team_id", "retry_key");
