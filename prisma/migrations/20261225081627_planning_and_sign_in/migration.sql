-- CreateEnum
CREATE TYPE "session_method" AS ENUM ('password', 'code', 'sso');

-- AlterTable
ALTER TABLE "notifications" ADD COLUMN     "mailed_at" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "portals" ADD COLUMN     "follows_board_order" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "roadmap_items" ADD COLUMN     "assignee_id" UUID,
ADD COLUMN     "board_rank" TEXT,
ADD COLUMN     "category" TEXT,
ADD COLUMN     "notes" TEXT NOT NULL DEFAULT '',
ADD COLUMN     "planning_version" INTEGER NOT NULL DEFAULT 1,
ADD COLUMN     "target_date" DATE,
ADD COLUMN     "upstream_details" JSONB;

-- AlterTable
ALTER TABLE "sessions" ADD COLUMN     "ip" TEXT,
ADD COLUMN     "last_used_at" TIMESTAMPTZ(3),
ADD COLUMN     "method" "session_method",
ADD COLUMN     "user_agent" TEXT;

-- AlterTable
ALTER TABLE "teams" ADD COLUMN     "require_two_factor" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "users" ADD COLUMN     "encrypted_totp_secret" TEXT,
ADD COLUMN     "last_totp_step" INTEGER,
ADD COLUMN     "recovery_code_hashes" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "two_factor_enabled_at" TIMESTAMPTZ(3);

-- CreateTable
CREATE TABLE "sso_identities" (
    "user_id" UUID NOT NULL,
    "issuer" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "sso_identities_pkey" PRIMARY KEY ("user_id","issuer")
);

-- CreateTable
CREATE TABLE "upstream_boards" (
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "content" JSONB NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "upstream_boards_pkey" PRIMARY KEY ("team_id","site_id")
);

-- CreateTable
CREATE TABLE "saved_views" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "query" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "saved_views_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateIndex
CREATE UNIQUE INDEX "sso_identities_issuer_subject_key" ON "sso_identities"("issuer", "subject");

-- AddForeignKey
ALTER TABLE "sso_identities" ADD CONSTRAINT "sso_identities_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "upstream_boards" ADD CONSTRAINT "upstream_boards_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "integrations"("team_id", "site_id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "saved_views" ADD CONSTRAINT "saved_views_team_id_fkey" FOREIGN KEY ("team_id") REFERENCES "teams"("id") ON DELETE CASCADE ON UPDATE CASCADE;
