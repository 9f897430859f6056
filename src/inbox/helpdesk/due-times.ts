import { addMs, MINUTE } from '../../platform/clock.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { loadHelpdeskSettings } from './helpdesk-settings.dto.js';

/** Both count from when the ticket was opened, by the targets of its type, or else by those of the site. */
export async function dueTimesOf(
  db: Tx,
  ticket: Pick<Row.Feedback, 'teamId' | 'siteId' | 'typeId' | 'source' | 'createdAt'>,
): Promise<Pick<Row.Feedback, 'firstResponseDueAt' | 'resolutionDueAt'>> {
  const settings = await loadHelpdeskSettings(db, ticket);
  const type = ticket.typeId
    ? await db.ticketType.findFirst({ where: { ...siteKey(ticket), id: ticket.typeId } })
    : null;
  const dueAfter = (field: 'firstResponseMinutes' | 'resolutionMinutes') => {
    const minutes = type?.[field] ?? settings[field];
    return settings.enabled && minutes ? addMs(ticket.createdAt, minutes * MINUTE) : null;
  };
  return {
    // The team answers a form or an app's feedback from its own mail program, so Copper never sees the reply.
    firstResponseDueAt:
      ticket.source === 'form' || ticket.source === 'app' ? null : dueAfter('firstResponseMinutes'),
    resolutionDueAt: dueAfter('resolutionMinutes'),
  };
}
