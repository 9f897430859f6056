import { forbidden, type Problem, unauthorized } from '../../platform/http/problem.js';
import { admits } from '../../publishing/admission.store.js';
import type { Visit } from './visit.js';

export const isAdmitted = ({ portal, person, isSignedIn }: Visit): boolean =>
  portal.access === 'public' || (isSignedIn && admits(portal, person));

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
