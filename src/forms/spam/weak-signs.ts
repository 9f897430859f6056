// Signs of spam that real people show too. They add a warning, and the submission is delivered as usual.

import { SECOND } from '../../platform/clock.js';
import type { Row } from '../../platform/database/database.js';
import type { Controls } from './spam-checks.js';

export const SENT_FAST = 'It was sent very soon after the page loaded, by a bot or with autofill.';
const THROWAWAY = "The sender's domain is on a list of throwaway mailboxes.";

/** `_submit_time` is by the visitor's clock, in milliseconds or seconds. One that is ahead of ours tells nothing. */
function elapsedMs({ _elapsed, _submit_time }: Controls, now: Date): number {
  if (_elapsed) return Number(_elapsed);
  const loadedAt = Number(_submit_time);
  return now.getTime() - (loadedAt < 1e11 ? loadedAt * SECOND : loadedAt);
}

/** The list of throwaway domains also has these, which forward to someone's real mailbox. */
const RELAYS =
  /@(?:.+\.)?(?:duck\.com|mozmail\.com|relay\.firefox\.com|privaterelay\.appleid\.com|simplelogin\.\w+|slmail\.me|aleeas\.com|passmail\.\w+|anonaddy\.\w+|addy\.io)$/;

/** It has universities, schools and authorities too. Poland is left out, because anyone can register under `edu.pl`. */
const INSTITUTIONS = /\.(?:edu|gov|mil|(?:edu|ac|sch|gov|gob|gouv|mil)\.(?!pl)[a-z]{2})$/;

async function isThrowaway(email: string): Promise<boolean> {
  if (RELAYS.test(email) || INSTITUTIONS.test(email)) return false;
  const [{ default: checker }, { getDomain }] = await Promise.all([import('mailchecker'), import('tldts')]);
  const labels = email.slice(email.lastIndexOf('@') + 1).split('.');
  const domains = labels.map((_, index) => labels.slice(index).join('.'));
  // A public suffix on the list, such as that of the region `zp.ua`, says nothing about the domains below it.
  return domains.some((domain) => checker.blacklist().has(domain) && getDomain(domain) !== null);
}

export async function findWeakSigns(
  form: Pick<Row.Form, 'minSeconds' | 'flagsThrowawayAddresses'>,
  { controls, email }: { controls: Controls; email: string | null },
  now: Date,
): Promise<string[]> {
  const elapsed = elapsedMs(controls, now);
  return [
    ...(elapsed >= 0 && elapsed < form.minSeconds * SECOND ? [SENT_FAST] : []),
    ...(form.flagsThrowawayAddresses && email && (await isThrowaway(email)) ? [THROWAWAY] : []),
  ];
}
