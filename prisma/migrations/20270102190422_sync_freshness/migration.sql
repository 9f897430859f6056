-- AlterTable
ALTER TABLE "integrations" ADD COLUMN     "last_reply_at" TIMESTAMPTZ(3),
ADD COLUMN     "modules_synced_at" JSONB NOT NULL DEFAULT '{}',
ADD COLUMN     "scheduled_failures" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "unconfirmed_removals" INTEGER NOT NULL DEFAULT 0;

-- A module was last imported when the latest snapshot in which it was readable was last confirmed.
-- A roadmap that is no longer sent counts only while the site still has its items.
UPDATE integrations SET last_reply_at = last_success_at, modules_synced_at = coalesce((
  SELECT jsonb_object_agg(module, to_char(synced_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'))
  FROM (
    SELECT module, max(fetched_at) AS synced_at FROM snapshots, unnest(readable_modules) module
    WHERE (team_id, site_id) = (integrations.team_id, integrations.site_id) GROUP BY module
  ) modules
  WHERE module <> 'roadmaps' OR synced_at >= last_success_at OR EXISTS (
    SELECT FROM roadmap_items
    WHERE (team_id, site_id) = (integrations.team_id, integrations.site_id) AND source = 'synced' AND removed_at IS NULL
  )
), '{}');

-- A sync that imported no module was no success.
UPDATE integrations SET last_success_at = (SELECT max(value::timestamptz) FROM jsonb_each_text(modules_synced_at))
WHERE NOT last_reading @? '$.modules.* ? (@.status == "imported" || @.status == "partial")'
  AND (modules_synced_at <> '{}' OR last_reading @? '$.modules.* ? (@.status == "invalid")');

UPDATE integrations SET scheduled_failures = (
  SELECT count(*) FILTER (WHERE trigger = 'schedule') FROM (
    SELECT trigger FROM sync_runs WHERE (team_id, site_id) = (integrations.team_id, integrations.site_id)
    ORDER BY id DESC LIMIT consecutive_failures
  ) failed
)
WHERE consecutive_failures > 0;
