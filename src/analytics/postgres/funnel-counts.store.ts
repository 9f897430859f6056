import { Prisma, type Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { allOf, sql } from '../../platform/database/sql.js';
import type { FunnelProgress, FunnelQuestion } from '../events/event-store.js';
import type { PeriodFilter } from '../events/event.js';
import { matching } from './event-filter.store.js';

/** Anyone with a client key can invent variants. The users of the rarer ones are counted as having none. */
const MAX_VARIANTS = 20;

export function countFunnel(
  tx: Tx,
  filter: PeriodFilter,
  { steps, mode, experiment }: FunnelQuestion,
): Promise<FunnelProgress[]> {
  const isStep = steps.map(({ stepName, screenName }) =>
    allOf(stepName && sql`step = ${stepName}`, screenName && sql`screen_name = ${screenName}`),
  );
  const firstAt = (index: number) => Prisma.raw(`first_${index}`);
  const firstTimes = isStep.map(
    (condition, index) => sql`min(occurred_at) FILTER (WHERE ${condition}) AS ${firstAt(index)}`,
  );
  // An open funnel credits the last step that was reached. A closed one stops at the first that is missing or not later.
  const cases = steps.map((_, index) => {
    const count = Prisma.raw(String(index));
    if (mode === 'open') return sql`WHEN ${firstAt(index)} IS NOT NULL THEN ${count} + 1`;
    const previous = index === 0 ? sql`'-infinity'` : firstAt(index - 1);
    return sql`WHEN (${firstAt(index)} > ${previous}) IS NOT TRUE THEN ${count}`;
  });
  const reached = sql`CASE ${Prisma.join(mode === 'open' ? cases.reverse() : cases, ' ')} ELSE ${steps.length}::integer END`;
  const assigned = sql`(experiments ->> ${experiment}::text)`;
  const variant = experiment
    ? sql`(array_agg(${assigned} ORDER BY occurred_at, id) FILTER (WHERE ${assigned} IS NOT NULL))[1]`
    : sql`NULL::text`;

  return queryDirect(
    tx,
    sql`
    WITH progress AS (
      SELECT variant, ${reached} AS steps, count(*) AS users FROM (
        SELECT ${variant} AS variant, ${Prisma.join(firstTimes)} FROM analytics_events
        WHERE ${matching(filter)} AND step IS NOT NULL AND user_id IS NOT NULL AND (${Prisma.join(isStep, ' OR ')})
        GROUP BY user_id COLLATE "C"
      ) each_user GROUP BY 1, 2
    ), common AS (
      SELECT variant FROM progress WHERE variant IS NOT NULL AND steps > 0
      GROUP BY variant ORDER BY sum(users) DESC, variant LIMIT ${MAX_VARIANTS}
    )
    SELECT common.variant, steps, sum(users)::integer AS users FROM progress LEFT JOIN common USING (variant)
    WHERE steps > 0 GROUP BY 1, 2`,
  );
}
