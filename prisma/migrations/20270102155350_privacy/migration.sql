-- CreateEnum
CREATE TYPE "identifier_type" AS ENUM ('email', 'external_id', 'person_id');

-- AlterEnum
ALTER TYPE "device_end_reason" ADD VALUE 'signed_out';

-- DropForeignKey
ALTER TABLE "webhook_deliveries" DROP CONSTRAINT "webhook_deliveries_team_id_person_id_fkey";

-- DropIndex
DROP INDEX "outgoing_mails_person_id_idx";

-- DropIndex
DROP INDEX "webhook_deliveries_person_id_idx";

-- AlterTable
ALTER TABLE "devices" ADD COLUMN     "token_hash" TEXT,
ADD COLUMN     "visitor_key" TEXT;

-- AlterTable
ALTER TABLE "ideas" ADD COLUMN     "is_public" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "idempotency_keys" ADD COLUMN     "ties" UUID[] DEFAULT ARRAY[]::UUID[],
ALTER COLUMN "reply" DROP NOT NULL;

-- AlterTable
ALTER TABLE "memberships" ADD COLUMN     "suspended_at" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "outgoing_mails" ADD COLUMN     "ties" UUID[] DEFAULT ARRAY[]::UUID[];

-- AlterTable
ALTER TABLE "portals" ADD COLUMN     "shows_planning" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "roadmap_items" ADD COLUMN     "awaits_publishing" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "webhook_deliveries" ADD COLUMN     "line_ties" JSONB,
ADD COLUMN     "ties" UUID[] DEFAULT ARRAY[]::UUID[];

-- AlterTable
ALTER TABLE "webhooks" ADD COLUMN     "suspended_at" TIMESTAMPTZ(3);

-- CreateTable
CREATE TABLE "item_quotes" (
    "team_id" UUID NOT NULL,
    "item_id" UUID NOT NULL,
    "title" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "is_title_personal" BOOLEAN NOT NULL DEFAULT false,
    "ties" UUID[],

    CONSTRAINT "item_quotes_pkey" PRIMARY KEY ("team_id","item_id")
);

-- CreateTable
CREATE TABLE "former_identifiers" (
    "id" UUID NOT NULL,
    "team_id" UUID NOT NULL,
    "person_id" UUID NOT NULL,
    "type" "identifier_type" NOT NULL,
    "value" TEXT NOT NULL,
    "unproved" BOOLEAN NOT NULL DEFAULT false,
    "ended_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "former_identifiers_pkey" PRIMARY KEY ("team_id","id")
);

-- CreateIndex
CREATE INDEX "former_identifiers_person_id_idx" ON "former_identifiers"("person_id");

-- CreateIndex
CREATE INDEX "devices_visitor_key_idx" ON "devices"("visitor_key");

-- CreateIndex
CREATE INDEX "idempotency_keys_team_id_idx" ON "idempotency_keys"("team_id");

-- AddForeignKey
ALTER TABLE "item_quotes" ADD CONSTRAINT "item_quotes_team_id_item_id_fkey" FOREIGN KEY ("team_id", "item_id") REFERENCES "roadmap_items"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "former_identifiers" ADD CONSTRAINT "former_identifiers_team_id_person_id_fkey" FOREIGN KEY ("team_id", "person_id") REFERENCES "people"("team_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- The rest brings stored data up to date.

-- Stands for the hashes of src/platform/copies/ties.ts.
CREATE FUNCTION pg_temp.tie(VARIADIC parts text[]) RETURNS uuid LANGUAGE sql IMMUTABLE
RETURN left(encode(sha256(convert_to(array_to_string(parts, ':', ''), 'UTF8')), 'hex'), 32)::uuid;

CREATE FUNCTION pg_temp.matches(body text, pattern text) RETURNS SETOF text LANGUAGE sql IMMUTABLE
AS $$ SELECT DISTINCT found[1] FROM regexp_matches(body, pattern, 'g') found $$;

CREATE FUNCTION pg_temp.ids_in(body text) RETURNS uuid[] LANGUAGE sql IMMUTABLE
AS $$ SELECT ARRAY(SELECT pg_temp.matches(body, '[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}')::uuid) $$;

CREATE FUNCTION pg_temp.as_markdown(plain text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN regexp_replace(plain, '[\\`*_\[\]<>#|~&]', '\\\&', 'g');

-- When this installation left 0.1.0. Restoring a backup records its migrations anew, so the first sign of a later
-- version in the data counts too.
CREATE TEMPORARY TABLE end_of_0_1_0 ON COMMIT DROP AS SELECT least(
  (SELECT min(finished_at) FROM _prisma_migrations WHERE migration_name = '20261221094614_due_work'),
  (SELECT min(created_at) FROM sessions WHERE method IS NOT NULL),
  (SELECT min(created_at) FROM audit_entries WHERE action ~ (
    '^(analytics|app|app_key|channel|comment|device|form|funnel|helpdesk|idea|identity_secret|import_mapping|message|messaging'
    '|metric|people|person|questionnaire|saved_view|schedule|sequence|sign_in|team_portal|template|topic|upload)\.'
    '|^item\.(planned|moved)$|^account\.(two_factor|sso)'))
) AS at;

-- A key of 0.1.0 gets the scopes that `read` and `write` stood for then, unless its scopes have been chosen since.
UPDATE api_keys SET scopes = ARRAY(
  SELECT DISTINCT unnest(CASE scope
    WHEN 'read' THEN '{sites:read,integrations:read,sync:read,roadmap:read,blog:read,audit:read,webhooks:read,portal:read,changelog:read,announcements:read,feedback:read}'::text[]
    WHEN 'write' THEN '{sites:write,integrations:write,sync:write,roadmap:write,blog:read,audit:read,webhooks:write,portal:write,changelog:write,announcements:write,feedback:write}'::text[]
    ELSE ARRAY[scope] END) FROM unnest(scopes) scope ORDER BY 1)
FROM end_of_0_1_0
WHERE scopes && '{read,write}' AND created_at < at AND NOT EXISTS (
  SELECT FROM audit_entries entry
  WHERE entry.target_id = api_keys.id AND action = 'api_key.updated' AND details -> 'changes' ? 'scopes' AND entry.created_at >= at);

-- A webhook of 0.1.0 without a list of events is not sent what has piled up for it of later kinds.
DELETE FROM webhook_deliveries delivery USING webhooks webhook, end_of_0_1_0
WHERE (webhook.team_id, webhook.id) = (delivery.team_id, delivery.webhook_id) AND webhook.events = '{}' AND webhook.created_at < at
  AND delivery.status <> 'succeeded' AND delivery.events[1] !~ '^(roadmap|blog|snapshot|sync|warning|webhook)\.'
  AND NOT (delivery.events = '{form.submitted}' AND EXISTS (
    SELECT FROM forms WHERE forms.team_id = webhook.team_id AND strpos(concat(recipients, rules), webhook.id::text) > 0));

-- A declined idea stays public where the data shows that it was open: the team had approved it and it has not come
-- back to the inbox, or a person wrote it on a portal that has never had moderation.
UPDATE ideas SET is_public = status = 'open' OR coalesce(
  (SELECT details ->> 'status' = 'open' AND NOT EXISTS (SELECT FROM inbox_entries WHERE idea_id = ideas.id AND created_at > entry.created_at)
   FROM audit_entries entry
   WHERE target_id = ideas.id AND action = 'idea.updated' AND details ->> 'status' <> 'declined' ORDER BY id DESC LIMIT 1),
  NOT EXISTS (SELECT FROM audit_entries WHERE target_id = ideas.id AND action = 'idea.created')
    AND NOT EXISTS (SELECT FROM audit_entries WHERE target_id = ideas.site_id AND details #>> '{changes,ideas,to}' = 'moderated'))
WHERE status IN ('open', 'declined');

UPDATE devices SET visitor_key = people.visitor_key FROM people
WHERE (people.team_id, people.id) = (devices.team_id, devices.person_id) AND anonymous AND channel IN ('web-push', 'fcm', 'apns');

-- Subscriptions still show the addresses that people have had.
INSERT INTO former_identifiers (id, team_id, person_id, type, value, ended_at)
SELECT gen_random_uuid(), people.team_id, people.id, 'email', used.email, people.updated_at
FROM people JOIN (SELECT person_id, email FROM subscriptions UNION SELECT person_id, address FROM devices WHERE channel = 'mail') used
  ON used.person_id = people.id AND used.email IS DISTINCT FROM people.email;

-- Items that were made from a thread, an idea or an error, and still have its title or its text.
INSERT INTO item_quotes (team_id, item_id, title, description, is_title_personal, ties)
SELECT DISTINCT ON (item.team_id, item.id) item.team_id, item.id, source.title, source.description, is_title_personal, array_remove(source.ties, NULL)
FROM (
  SELECT team_id, item_id, created_at, title, pg_temp.as_markdown(description) AS description, source = 'form' AS is_title_personal, ARRAY[
    person_id, pg_temp.tie(id::text, 'author'),
    CASE WHEN email <> '' THEN pg_temp.tie(site_id::text, 'address', lower(email)) END,
    CASE WHEN source = 'app' AND browser_info ? 'user_id' THEN pg_temp.tie(site_id::text, 'user', browser_info ->> 'user_id') END
  ] AS ties FROM feedback
  UNION ALL SELECT team_id, merged_into_item_id, created_at, title, pg_temp.as_markdown(description), false, ARRAY[person_id] FROM ideas WHERE person_id IS NOT NULL
  UNION ALL SELECT team_id, item_id, created_at, 'Fix: ' || title, '', false, ARRAY[id] FROM issues
) source
JOIN roadmap_items item ON (item.team_id, item.id) = (source.team_id, source.item_id) AND item.created_at >= source.created_at
JOIN roadmap_changes first ON (first.team_id, first.item_id, first.version) = (item.team_id, item.id, 1) AND first.via = 'edit'
WHERE first.fields @> jsonb_build_array(jsonb_build_object('field', 'title', 'to', source.title))
  OR (source.description <> '' AND strpos(item.description, source.description) > 0)
ORDER BY item.team_id, item.id, source.created_at;

-- Ties for the copies that are stored. The id of all ones stands for a person who cannot be told.
UPDATE webhook_deliveries SET ties = array_remove(ARRAY[person_id], NULL) || pg_temp.ids_in(body)
  || ARRAY(SELECT pg_temp.tie(site_id::text, 'address', lower(pg_temp.matches(body, '"email":"([^"]+)"'))))
  || ARRAY(SELECT pg_temp.tie(site_id::text, 'user', pg_temp.matches(body, '"user_id":"([^"]+)"')))
  || CASE WHEN body NOT LIKE '{"type":%' AND status <> 'pending' AND events[1] ~ '^(feedback|ticket|form|issue)\.'
       AND NOT EXISTS (SELECT FROM people WHERE (people.team_id, people.id) = (webhook_deliveries.team_id, person_id) AND NOT anonymous)
     THEN '{ffffffff-ffff-ffff-ffff-ffffffffffff}'::uuid[] END
WHERE events[1] !~ '^(roadmap|blog|snapshot|sync|warning|webhook)\.';

UPDATE webhook_deliveries SET ties = ARRAY(
  SELECT pg_temp.tie(item_id::text, 'text') FROM item_quotes WHERE item_quotes.team_id = webhook_deliveries.team_id AND item_id = ANY(pg_temp.ids_in(body)))
WHERE events[1] LIKE 'roadmap.%' AND team_id IN (SELECT team_id FROM item_quotes);

UPDATE outgoing_mails SET ties = ARRAY[people.id, people.site_id] FROM people
WHERE (people.team_id, people.id) = (outgoing_mails.team_id, outgoing_mails.person_id);

UPDATE outgoing_mails SET ties = ARRAY[submission.id, submission.site_id]
FROM form_submissions submission, unnest(submission.mail_ids) mail_id WHERE mail_id = outgoing_mails.id::text;

UPDATE idempotency_keys SET ties = pg_temp.ids_in(reply);

-- CreateIndex
CREATE INDEX "webhook_deliveries_ties_idx" ON "webhook_deliveries" USING GIN ("ties");

DELETE FROM outgoing_mails WHERE team_id <> '00000000-0000-0000-0000-000000000000' AND team_id NOT IN (SELECT id FROM teams);

ALTER TABLE "outgoing_mails" DROP COLUMN "person_id";
ALTER TABLE "webhook_deliveries" DROP COLUMN "person_id";
ALTER TABLE "form_submissions" DROP COLUMN "mail_ids";

-- The sender of each stored submission is found again.
INSERT INTO site_upgrades (team_id, site_id, due_at)
SELECT team_id, site_id, min(created_at) FROM forms GROUP BY team_id, site_id
ON CONFLICT DO NOTHING;

DROP FUNCTION pg_temp.tie, pg_temp.ids_in, pg_temp.matches, pg_temp.as_markdown;
