import type { Person } from '../../people/person.js';
import { forbidden, type Problem, unauthorized } from '../../platform/http/problem.js';
import type { PortalRow } from './portal.store.js';
import type { Visit } from './visit.js';

type Rules = Pick<PortalRow, 'access' | 'allowedEmailDomains'>;

/** Anyone can prove some address, so a private portal also needs the site's or the team's word for the person. */
export function isWelcome(
  { access, allowedEmailDomains }: Rules,
  email: string | null,
  person: Person | null,
): boolean {
  if (access === 'public') return true;
  if (person?.blockedAt) return false;
  return (
    !!person?.externalId || !!person?.invited || allowedEmailDomains.includes(email?.split('@').at(-1) ?? '')
  );
}

const provedEmailOf = (person: Person | null) => (person?.emailVerifiedAt ? person.email : null);

export const isAdmitted = ({ portal, person, isSignedIn }: Visit): boolean =>
  portal.access === 'public' || (isSignedIn && isWelcome(portal, provedEmailOf(person), person));

export const mayBeMailed = (portal: Rules, person: Person | null): boolean =>
  !person?.blockedAt && isWelcome(portal, provedEmailOf(person), person);

export const signInRequired = (detail: string): Problem => unauthorized(detail, 'sign_in_required');

export const notAdmitted = (): Problem =>
  forbidden('This portal is private, and you have no access to it.', 'not_admitted');

export function checkAdmitted(visit: Visit): void {
  if (isAdmitted(visit)) return;
  throw visit.isSignedIn ? notAdmitted() : signInRequired('This portal is private. Sign in to see it.');
}

export function checkNotBlocked({ person }: Visit): void {
  if (person?.blockedAt) throw forbidden('You have been blocked from taking part here.', 'blocked');
}
