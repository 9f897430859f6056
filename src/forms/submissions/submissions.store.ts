import type { ActivitySource } from '../../people/activity/activity.store.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { inBatches } from '../../platform/batches.js';
import type { Prisma, Row, Tx } from '../../platform/database/database.js';
import { escapeLike, toSearchWords } from '../../platform/database/folded-text.js';
import { allOf, siteKey, type Sql, sql } from '../../platform/database/sql.js';
import type { SubmissionFilters } from './submission.dto.js';
import type { MailFinished } from '../../platform/mail/mail.js';

const ROWS_AT_ONCE = 100;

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

export async function* submissionsOf(
  tx: Tx,
  site: SiteRef,
  where: Prisma.FormSubmissionWhereInput,
): AsyncGenerator<Row.FormSubmission> {
  const found = await tx.formSubmission.findMany({
    where: { ...where, ...siteKey(site) },
    select: { id: true },
  });
  for (const batch of inBatches(found, { count: ROWS_AT_ONCE }))
    yield* await tx.formSubmission.findMany({
      where: { teamId: site.teamId, id: { in: batch.map(({ id }) => id) } },
    });
}

/** Does nothing unless the mail's ties name a submission. If that was its last recipient, it has told nobody. */
export function recordFailedMail(
  tx: Tx,
  { mail: { teamId, ties }, mayHaveArrived }: MailFinished,
  warning: string,
): Promise<number> {
  const lost = mayHaveArrived ? 0 : 1;
  return tx.$executeRaw`
    UPDATE form_submissions SET recipient_count = recipient_count - ${lost},
      delivered_at = CASE WHEN recipient_count > ${lost} THEN delivered_at END,
      warnings = array_append(array_remove(warnings, ${warning}), ${warning})
    WHERE team_id = ${teamId}::uuid AND id = ANY(${ties}::uuid[])`;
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
  permission: 'forms:read',
  from: `people person
    CROSS JOIN LATERAL (
      SELECT person.email, 'infinity'::timestamptz AS ended_at
      UNION ALL SELECT value, max(ended_at) FROM former_identifiers
      WHERE person_id = person.id AND type = 'email' AND value IS DISTINCT FROM person.email GROUP BY value
    ) address
    JOIN form_submissions submission ON (submission.team_id, submission.site_id, submission.email) = (person.team_id, person.site_id, address.email)
      AND submission.created_at <= address.ended_at
    JOIN forms form ON (form.team_id, form.id) = (submission.team_id, submission.form_id)`,
  personColumn: 'person.id',
  whereOwn: 'person.email_verified_at IS NOT NULL AND address.email = person.email',
  columns: {
    id: 'submission.id',
    text: 'form.name',
    details: "jsonb_build_object('fieldsJson', submission.fields, 'pageUrl', submission.page_url)",
    createdAt: 'submission.created_at',
  },
};
