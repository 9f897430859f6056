import type { ActivitySource } from '../../people/activity/activity.store.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { escapeLike, toSearchWords } from '../../platform/database/folded-text.js';
import { allOf, type Sql, sql } from '../../platform/database/sql.js';
import type { SubmissionFilters } from './submission.dto.js';

export function submissionsWhere(
  form: Row.Form,
  { spam, q = '' }: SubmissionFilters,
  beforeId?: string,
): Sql {
  return allOf(
    sql`team_id = ${form.teamId}::uuid AND form_id = ${form.id}::uuid AND spam = ${spam}`,
    beforeId !== undefined && sql`id < ${beforeId}::uuid`,
    ...toSearchWords(q).map((word) => sql`search_text LIKE ${`%${escapeLike(word)}%`}`),
  );
}

/** Newest first. The sizes let a page of large submissions end early. */
export function listSubmissionSizes(
  db: Tx,
  where: Sql,
  limit: number,
): Promise<Array<{ id: string; size: number }>> {
  return db.$queryRaw`SELECT id, octet_length(fields) AS size FROM form_submissions WHERE ${where} ORDER BY id DESC LIMIT ${limit}`;
}

/** Deletes one batch of old spam, and of submissions past their form's retention. */
export function deleteExpiredSubmissions(db: Tx, now: Date): Promise<number> {
  return db.$executeRaw`
    DELETE FROM form_submissions WHERE (team_id, id) IN (
      (SELECT team_id, id FROM form_submissions WHERE expires_at < ${now} LIMIT 5000)
      UNION ALL
      (SELECT submission.team_id, submission.id FROM forms form
        JOIN form_submissions submission ON (submission.team_id, submission.form_id) = (form.team_id, form.id)
        WHERE retention_days IS NOT NULL AND submission.created_at < ${now}::timestamptz - retention_days * interval '24 hours'
        LIMIT 5000)
    )`;
}

/** A submission names no person, so it is found by the address in it. */
export const SUBMISSION_ACTIVITY: ActivitySource = {
  type: 'submission',
  from: `form_submissions submission
    JOIN people person ON (person.team_id, person.site_id, person.email) = (submission.team_id, submission.site_id, submission.email)
    JOIN forms form ON (form.team_id, form.id) = (submission.team_id, submission.form_id)`,
  personColumn: 'person.id',
  whereOwn: 'person.email_verified_at IS NOT NULL',
  columns: {
    id: 'submission.id',
    text: 'form.name',
    details: "jsonb_build_object('fieldsJson', submission.fields, 'pageUrl', submission.page_url)",
    createdAt: 'submission.created_at',
  },
};
