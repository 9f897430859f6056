import { DAY } from '../../platform/clock.js';
import { yieldIfBusy } from '../../platform/concurrency/time-slices.js';
import type { Row } from '../../platform/database/database.js';
import { type Field, groupFields, textOf, textsOf } from '../fields.js';
import type { Route } from '../routing/rules.js';

/** `too_fast` and `throwaway_address` are only on stored spam that `SpamReview` has not judged again yet. */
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

export const SPAM_RETENTION = 30 * DAY;

const CONTROL_NAMES = ['_honey', '_elapsed', '_submit_time', '_proof', '_sender', '_charset_'] as const;
export type Controls = Partial<Record<(typeof CONTROL_NAMES)[number], string>>;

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

/** Only what no person does, or what the team has itself ruled out, makes spam. For the rest, see `findWeakSigns`. */
export async function findSpamReason(
  form: Pick<Row.Form, 'spamWords'>,
  {
    fields,
    controls,
    isUnproved,
    route,
  }: { fields: Field[]; controls: Controls; isUnproved: boolean; route: Route },
): Promise<SpamReason | null> {
  if (controls._honey) return 'honeypot';
  const text = form.spamWords.length > 0 ? fold(fields.map(([, value]) => textOf(value)).join(' | ')) : '';
  for (const word of form.spamWords) {
    await yieldIfBusy();
    if (holdsWord(text, fold(word))) return 'keyword';
  }
  if (isUnproved) return 'challenge';
  return route.action === 'deliver' ? null : 'rule';
}
