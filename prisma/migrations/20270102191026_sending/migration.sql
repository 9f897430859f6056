-- AlterTable
ALTER TABLE "channels" ADD COLUMN     "refused_device_ids" UUID[] DEFAULT ARRAY[]::UUID[],
ADD COLUMN     "send_error" TEXT;

-- AlterTable
ALTER TABLE "message_deliveries" ADD COLUMN     "unanswered_sends" INTEGER NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "messaging_days" ADD COLUMN     "unrated_clicked" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "unrated_sent" INTEGER NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "outgoing_mails" ADD COLUMN     "refused_at" TIMESTAMPTZ(3),
ADD COLUMN     "unanswered_sends" INTEGER NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "sequence_enrollments" ADD COLUMN     "passed_step_ids" UUID[] DEFAULT ARRAY[]::UUID[],
ADD COLUMN     "waiting_since" TIMESTAMPTZ(3);

-- The steps of a sequence get ids, and people's places and the steps' messages name those in place of positions.
CREATE FUNCTION pg_temp.step_id(sequence_id uuid, step_index bigint) RETURNS uuid LANGUAGE sql
  AS $$ SELECT overlay(overlay(md5(sequence_id::text || step_index) PLACING '4' FROM 13) PLACING '8' FROM 17)::uuid $$;

UPDATE sequences SET steps = (
  SELECT jsonb_agg(step || jsonb_build_object('id', pg_temp.step_id(id, number - 1)) ORDER BY number)
  FROM jsonb_array_elements(steps) WITH ORDINALITY AS listed(step, number)
);

UPDATE messages
SET source_key = 'sequence:' || split_part(source_key, ':', 2) || ':'
  || pg_temp.step_id(split_part(source_key, ':', 2)::uuid, split_part(source_key, ':', 3)::bigint)
WHERE source = 'sequence';

UPDATE sequence_enrollments SET
  passed_step_ids = ARRAY(SELECT pg_temp.step_id(sequence_id, step_index) FROM generate_series(0, step - 1) AS step_index),
  waiting_since = CASE WHEN step = 0 THEN created_at ELSE (SELECT created_at FROM message_deliveries WHERE id = last_delivery_id) END
WHERE next_step_at IS NOT NULL;

DROP FUNCTION pg_temp.step_id;

-- The click rate leaves these out. Days whose deliveries have been deleted stay as they are.
UPDATE messaging_days SET unrated_sent = least(unrated.sent, messaging_days.sent), unrated_clicked = least(unrated.clicked, messaging_days.clicked)
FROM (
  SELECT delivery.team_id, delivery.site_id, (sent_at AT TIME ZONE 'UTC')::date AS date, channel, count(*) AS sent, count(clicked_at) AS clicked
  FROM message_deliveries delivery JOIN messages message ON (message.team_id, message.id) = (delivery.team_id, delivery.message_id)
  WHERE delivery.status = 'sent' AND source IN ('welcome', 'goodbye', 'helpdesk', 'form')
  GROUP BY 1, 2, 3, 4
) unrated
WHERE (messaging_days.team_id, messaging_days.site_id, messaging_days.date, messaging_days.channel)
  = (unrated.team_id, unrated.site_id, unrated.date, unrated.channel);

-- The owners of these numbers have sent STOP, so the team must not be able to add them again.
UPDATE devices SET end_reason = 'unsubscribed'
WHERE channel = 'sms' AND end_reason = 'gone'
  AND EXISTS (SELECT FROM message_deliveries WHERE person_id = devices.person_id AND device_id = devices.id AND error LIKE '%21610%');

-- AlterTable
ALTER TABLE "notifications" ADD COLUMN     "mail_id" UUID,
ADD COLUMN     "send_error" TEXT;

-- CreateTable
CREATE TABLE "kept_links" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "person_id" UUID,
    "content" JSONB NOT NULL,
    "tokens" UUID[],

    CONSTRAINT "kept_links_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateIndex
CREATE INDEX "kept_links_team_id_site_id_idx" ON "kept_links"("team_id", "site_id");

-- CreateIndex
CREATE INDEX "kept_links_person_id_idx" ON "kept_links"("person_id");

-- CreateIndex
CREATE INDEX "kept_links_tokens_idx" ON "kept_links" USING GIN ("tokens");

-- CreateIndex
CREATE INDEX "notifications_mail_id_idx" ON "notifications"("mail_id");

-- AddForeignKey
ALTER TABLE "kept_links" ADD CONSTRAINT "kept_links_team_id_site_id_fkey" FOREIGN KEY ("team_id", "site_id") REFERENCES "sites"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "kept_links" ADD CONSTRAINT "kept_links_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;
