import type { Row, Tx } from '../database/database.js';
import { selectFields } from '../database/sql.js';
import type { DueWorkTable } from '../due-work/due-work.js';

export type WaitingMail = Pick<
  Row.OutgoingMail,
  'encryptedMessage' | 'expiresAt' | 'unansweredSends' | 'refusedAt' | 'priority'
>;

export const WAITING_MAILS: DueWorkTable = {
  name: 'outgoing_mails',
  dueColumn: 'next_attempt_at',
  priorityColumn: 'priority',
  failuresColumn: 'attempts',
  select: selectFields(['encryptedMessage', 'expiresAt', 'unansweredSends', 'refusedAt', 'priority']),
};

export async function deleteUnsentMails(tx: Tx, ids: string[]): Promise<string[]> {
  const rows = await tx.$queryRaw<Array<{ id: string }>>`
    DELETE FROM outgoing_mails WHERE id = ANY(${ids}::uuid[]) AND unanswered_sends = 0 RETURNING id`;
  return rows.map(({ id }) => id);
}
