// The one rule for who may enter a portal. Pages, notifications and broadcasts all follow it.
import { Person } from '../people/person.js';
import { SiteRef } from '../platform/access/scope.js';
import type { Row, Tx } from '../platform/database/database.js';
import { siteKey, type Sql, sql } from '../platform/database/sql.js';

export type AdmissionRules = Pick<Row.Portal, 'access' | 'allowedEmailDomains'>;

/** They also hold while the portal is turned off. A site that has never had one has no secrets to keep there. */
export async function loadAdmissionRules(db: Tx, site: SiteRef): Promise<AdmissionRules> {
  const select = { access: true, allowedEmailDomains: true };
  return (
    (await db.portal.findUnique({ where: { teamId_siteId: siteKey(site) }, select })) ?? {
      access: 'public',
      allowedEmailDomains: [],
    }
  );
}

export type Applicant = Pick<Person, 'externalId' | 'invited' | 'blockedAt' | 'email' | 'emailVerifiedAt'>;

/**
 * Anyone can prove some address, so a private portal also needs the site's or the team's word for the person.
 * `provedEmail` is for an address that is just being proved.
 */
export function admits(
  { access, allowedEmailDomains }: AdmissionRules,
  person: Applicant | null,
  provedEmail = person?.emailVerifiedAt ? person.email : null,
): boolean {
  if (access === 'public') return true;
  if (person?.blockedAt) return false;
  return (
    !!person?.externalId ||
    !!person?.invited ||
    allowedEmailDomains.includes(provedEmail?.split('@').at(-1) ?? '')
  );
}

/** `admits` as a condition on the table `people`, for whole audiences. A test keeps the two equal. */
export function admittedPeople({ access, allowedEmailDomains }: AdmissionRules): Sql {
  if (access === 'public') return sql`TRUE`;
  return sql`(blocked_at IS NULL AND (external_id IS NOT NULL OR invited
    OR (email_verified_at IS NOT NULL AND split_part(email, '@', -1) = ANY(${allowedEmailDomains}::text[])) IS TRUE))`;
}

/** A blocked person may still read a public portal, but is sent nothing. */
export const mayBeTold = (rules: AdmissionRules, person: Applicant | null): boolean =>
  !person?.blockedAt && admits(rules, person);
