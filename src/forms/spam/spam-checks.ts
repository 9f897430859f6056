import { SECOND } from '../../platform/clock.js';
import { yieldIfBusy } from '../../platform/concurrency/time-slices.js';
import type { Row } from '../../platform/database/database.js';
import { type Field, groupFields, textOf, textsOf } from '../fields.js';

export const SPAM_REASONS = [
  'honeypot',
  'too_fast',
  'keyword',
  'throwaway_address',
  'challenge',
  'rule',
  'manual',
] as const;
export type SpamReason = (typeof SPAM_REASONS)[number];

const CONTROL_NAMES = ['_honey', '_elapsed', '_submit_time', '_proof', '_charset_'] as const;
type Controls = Partial<Record<(typeof CONTROL_NAMES)[number], string>>;

/** Takes out the fields that are meant for Copper. A honeypot that has been filled in stays, so that the team sees it. */
export function separateControls(
  { honeypotField }: Pick<Row.Form, 'honeypotField'>,
  pairs: Field[],
): { fields: Field[]; controls: Controls } {
  const controls: Controls = {};
  const fields = groupFields(pairs).filter(([name, value]) => {
    const control = name === honeypotField ? '_honey' : CONTROL_NAMES.find((each) => each === name);
    const text = control && value !== false && textsOf(value).find((each) => each.trim());
    if (control && text) controls[control] = text;
    return !control || (control === '_honey' && text);
  });
  return { fields, controls };
}

/** `_submit_time` is by the visitor's clock, in milliseconds or seconds. One that is ahead of ours tells nothing. */
function elapsedMs({ _elapsed, _submit_time }: Controls, now: Date): number {
  if (_elapsed) return Number(_elapsed);
  const loadedAt = Number(_submit_time);
  return now.getTime() - (loadedAt < 1e11 ? loadedAt * SECOND : loadedAt);
}

/** Scripts that are written without spaces have no edges of words to look for. */
const WORD_CHARACTER =
  /[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\p{Script=Arabic}\p{Script=Hebrew}\d]/u;

const fold = (text: string) =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ')
    .trim();

/** Whole words only, so that "cialis" spares "specialist". */
function holdsWord(text: string, word: string): boolean {
  const joins = (inner = '', outer = '') => WORD_CHARACTER.test(inner) && WORD_CHARACTER.test(outer);
  for (let at = word ? text.indexOf(word) : -1; at >= 0; at = text.indexOf(word, at + 1))
    if (!joins(word[0], text[at - 1]) && !joins(word.at(-1), text[at + word.length])) return true;
  return false;
}

/** The list of throwaway domains also has these, which forward to someone's real mailbox. */
const RELAYS =
  /@(?:.+\.)?(?:duck\.com|mozmail\.com|relay\.firefox\.com|privaterelay\.appleid\.com|simplelogin\.\w+|slmail\.me|aleeas\.com|passmail\.\w+|anonaddy\.\w+|addy\.io)$/;

async function isThrowaway(email: string): Promise<boolean> {
  const { default: checker } = await import('mailchecker');
  const labels = email.slice(email.lastIndexOf('@') + 1).split('.');
  return (
    !RELAYS.test(email) && labels.some((_, index) => checker.blacklist().has(labels.slice(index).join('.')))
  );
}

export async function findSpamReason(
  form: Pick<Row.Form, 'minSeconds' | 'spamWords'>,
  { fields, controls }: { fields: Field[]; controls: Controls },
  now: Date,
): Promise<SpamReason | null> {
  if (controls._honey) return 'honeypot';
  const elapsed = elapsedMs(controls, now);
  if (elapsed >= 0 && elapsed < form.minSeconds * SECOND) return 'too_fast';
  const text = form.spamWords.length > 0 ? fold(fields.map(([, value]) => textOf(value)).join(' | ')) : '';
  for (const word of form.spamWords) {
    await yieldIfBusy();
    if (holdsWord(text, fold(word))) return 'keyword';
  }
  return null;
}

/** The list of throwaway domains has real ones too, such as those of universities. So this only warns. */
export async function findAddressWarnings(
  form: Pick<Row.Form, 'flagsThrowawayAddresses'>,
  email: string | null,
): Promise<string[]> {
  return form.flagsThrowawayAddresses && email && (await isThrowaway(email))
    ? ["The sender's domain is on a list of throwaway mailboxes."]
    : [];
}
