import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { advisoryLock, siteKey, type Sql, sql, whereSite } from '../../platform/database/sql.js';
import type { TicketGroupDto } from './report.dto.js';

/** Take it before the messaging lock. It is held until the commit, so a rollback leaves no gap in the numbers. */
export const lockTicketCounter = (tx: Tx, site: SiteRef): Promise<void> =>
  advisoryLock(tx, `ticket numbers:${site.siteId}`);

export async function takeTicketNumber(tx: Tx, site: SiteRef): Promise<number> {
  await lockTicketCounter(tx, site);
  const { lastNumber } = await tx.ticketCounter.upsert({
    where: { teamId_siteId: siteKey(site) },
    create: { ...siteKey(site), lastNumber: 1 },
    update: { lastNumber: { increment: 1 } },
  });
  return lastNumber;
}

/** It skips a thread that is being written to, which stays due. */
export async function lockBreachedThreads(
  tx: Tx,
  site: SiteRef,
  now: Date,
  limit: number,
): Promise<string[]> {
  const rows = await tx.$queryRaw<Array<{ id: string }>>`
    SELECT id FROM feedback WHERE ${whereSite(site)} AND breach_at <= ${now}
    ORDER BY breach_at LIMIT ${limit} FOR NO KEY UPDATE SKIP LOCKED`;
  return rows.map(({ id }) => id);
}

/** Closing a ticket stops the clock of a target that it has not met. */
function figures(dueAt: Sql, metAt: Sql, now: Date): Sql {
  const percentile = (fraction: Sql) =>
    sql`round(percentile_cont(${fraction}) WITHIN GROUP (ORDER BY extract(epoch FROM ${metAt} - created_at)))`;
  return sql`json_build_object(
    'met', count(*) FILTER (WHERE ${metAt} <= ${dueAt}),
    'breached', count(*) FILTER (WHERE coalesce(${metAt}, resolved_at, ${now}) > ${dueAt}),
    'medianSeconds', ${percentile(sql`0.5`)},
    'p90Seconds', ${percentile(sql`0.9`)})`;
}

/** One row for all tickets, one for each assignee, and one for each type. */
export function summarizeTickets(
  db: Tx,
  site: SiteRef,
  from: Date,
  now: Date,
): Promise<Array<TicketGroupDto & { grouping: string }>> {
  return db.$queryRaw`
    SELECT CASE grouping(assignee_id, type_id) WHEN 1 THEN 'assignee' WHEN 2 THEN 'type' ELSE 'total' END AS grouping,
      coalesce(assignee_id, type_id) AS id,
      coalesce(
        (SELECT coalesce(name, email) FROM users WHERE users.id = assignee_id),
        (SELECT name FROM ticket_types type WHERE (type.team_id, type.id) = (${site.teamId}::uuid, type_id))) AS name,
      count(*)::integer AS tickets,
      count(*) FILTER (WHERE status NOT IN ('resolved', 'closed'))::integer AS open,
      count(*) FILTER (WHERE status IN ('resolved', 'closed') AND first_responded_at IS NULL
        AND source NOT IN ('form', 'app'))::integer AS "closedWithoutReply",
      ${figures(sql`first_response_due_at`, sql`first_responded_at`, now)} AS "firstResponse",
      ${figures(sql`resolution_due_at`, sql`resolved_at`, now)} AS resolution
    FROM feedback WHERE ${whereSite(site)} AND created_at >= ${from} AND NOT spam
    GROUP BY GROUPING SETS ((), (assignee_id), (type_id))
    ORDER BY tickets DESC, name`;
}
