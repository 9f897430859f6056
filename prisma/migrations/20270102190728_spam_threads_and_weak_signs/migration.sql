-- AlterTable
ALTER TABLE "feedback" ADD COLUMN     "spam" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "form_submissions" ADD COLUMN     "recipient_count" INTEGER NOT NULL DEFAULT 0;

-- The threads of submissions that were marked as spam. Spam expires 30 days after it was marked.
UPDATE feedback SET status = 'closed', resolved_at = submission.expires_at - interval '720 hours', breach_at = NULL
FROM form_submissions submission
WHERE (submission.team_id, submission.id) = (feedback.team_id, feedback.submission_id) AND submission.spam
  AND feedback.status = 'new';

UPDATE feedback SET spam = true FROM form_submissions submission
WHERE (submission.team_id, submission.id) = (feedback.team_id, feedback.submission_id) AND submission.spam
  AND feedback.status IN ('resolved', 'closed');

-- Spam with a weak sign as its reason is judged again, and must not be deleted before that.
WITH kept AS (
  UPDATE form_submissions SET expires_at = NULL WHERE spam AND spam_reason IN ('too_fast', 'throwaway_address')
  RETURNING team_id, site_id, created_at
)
INSERT INTO site_upgrades (team_id, site_id, due_at)
SELECT team_id, site_id, min(created_at) FROM kept GROUP BY team_id, site_id
ON CONFLICT DO NOTHING;
