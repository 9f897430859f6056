import type { OidcIdentity } from './oidc-provider.js';

/** Google documents both spellings. */
const GOOGLE_ISSUERS = ['https://accounts.google.com', 'accounts.google.com'];
const GMAIL_DOMAINS = ['gmail.com', 'googlemail.com'];

export const SSO_REFUSALS = {
  sso_email_unverified:
    'The provider has sent no verified email address. If it marks none as verified, the operator can set COPPER_OIDC_TRUST_EMAILS=on with COPPER_OIDC_DOMAINS.',
  sso_domain_refused: 'Addresses of this domain may not log in here.',
  sso_personal_account: 'This is a personal Google account, and its address is not a Gmail address.',
  sso_organization_refused: 'Accounts of this Google Workspace organization may not log in here.',
};

export type SsoRefusal = keyof typeof SSO_REFUSALS;

type Claims = Pick<OidcIdentity, 'issuer' | 'verifiedEmail' | 'hostedDomain'>;

/**
 * The address by which an identity may be linked to an account. With `domains`, an identity that is already linked
 * needs one too.
 */
export function admittedAddressOf(
  { issuer, verifiedEmail: email, hostedDomain }: Claims,
  domains: readonly string[],
): { email: string } | { refusal: SsoRefusal } {
  if (!email) return { refusal: 'sso_email_unverified' };
  const isListed = (domain: string) => domains.length === 0 || domains.includes(domain);
  const domain = email.slice(email.lastIndexOf('@') + 1);
  if (!isListed(domain)) return { refusal: 'sso_domain_refused' };
  if (!GOOGLE_ISSUERS.includes(issuer) || GMAIL_DOMAINS.includes(domain)) return { email };
  // A personal account can be registered with any address. It stays verified after its owner has lost the mailbox.
  if (!hostedDomain) return { refusal: 'sso_personal_account' };
  return isListed(hostedDomain) ? { email } : { refusal: 'sso_organization_refused' };
}
