import { SiteRef } from '../platform/access/scope.js';
import type { Tx } from '../platform/database/database.js';
import type { ErasedAccount } from '../platform/features/table.js';

/** The entries stay, without the user's IP addresses and without invitations' copies of their email address. */
export async function anonymizeAuditEntries(tx: Tx, { id, email }: ErasedAccount): Promise<void> {
  await tx.auditEntry.updateMany({ where: { actorId: id }, data: { ip: null } });
  await tx.$executeRaw`
    UPDATE audit_entries SET details = details - 'email'
    WHERE action LIKE 'invitation.%' AND details ->> 'email' = ${email}`;
}

/** An item's first slug is made from its title, which may have been a person's words. */
export async function replaceSlug(tx: Tx, { teamId }: SiteRef, itemId: string, slug: string): Promise<void> {
  await tx.$executeRaw`
    UPDATE audit_entries SET details = details || jsonb_build_object('slug', ${slug}::text)
    WHERE team_id = ${teamId}::uuid AND target_id = ${itemId}::uuid AND details ->> 'slug' IS NOT NULL`;
}
