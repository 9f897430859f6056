import type { Row } from '../database/database.js';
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
