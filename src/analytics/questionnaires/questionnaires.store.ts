import type { Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { allOf, sql } from '../../platform/database/sql.js';
import type { DataMode } from '../events/event.js';
import { inMode } from '../postgres/event-filter.store.js';

export interface AnswerCount {
  question: string;
  /** `null` in the row that counts the responses with any answer to the question. */
  value: string | null;
  count: number;
}

/** Counts the submitted answers. Their values are counted only for the questions in `withValues`. */
export function countAnswers(
  tx: Tx,
  questionnaireId: string,
  dataMode: DataMode,
  withValues: string[],
): Promise<AnswerCount[]> {
  const condition = allOf(
    sql`questionnaire_id = ${questionnaireId}::uuid AND submitted_at IS NOT NULL`,
    inMode(dataMode),
  );
  return queryDirect(
    tx,
    sql`
    SELECT question, value, count(*)::integer AS count
    FROM questionnaire_responses, jsonb_each(answers) AS given(question, answer), LATERAL (
      SELECT NULL UNION ALL
      SELECT jsonb_array_elements_text('[]'::jsonb || answer) WHERE question = ANY(${withValues}::text[])
    ) AS counted(value)
    WHERE ${condition} GROUP BY question, value`,
  );
}
