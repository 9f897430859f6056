import type { Tx } from '../platform/database/database.js';
import type { ErasedAccount } from '../platform/features/table.js';

/** The entries stay, without the user's IP addresses and without invitations' copies of their email address. */
export async function anonymizeAuditEntries(tx: Tx, { id, email }: ErasedAccount): Promise<void> {
  await tx.auditEntry.updateMany({ where: { actorId: id }, data: { ip: null } });
  await tx.$executeRaw`
    UPDATE audit_entries SET details = details - 'email'
    WHERE action LIKE 'invitation.%' AND details ->> 'email' = ${email}`;
}
