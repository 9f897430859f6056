import type { Location } from '../findings/findings.js';
import { foldWord } from '../text/characters.js';
import { foldKey, isBlank, type JsonObject } from '../text/json.js';
import { readDay } from '../values/dates.js';
import { readText } from '../values/scalars.js';

/** A `private` key hides an item by saying yes, and a `public` one by saying no. Either may name who sees it. */
export type PrivacySense = 'private' | 'public';

const words = (list: string) => list.split(' ');
const withSense = (sense: PrivacySense, keys: string) =>
  words(keys).flatMap((key) => [[key, sense] as const, [`is${key}`, sense] as const]);

const SENSES = new Map([
  ...withSense(
    'private',
    'private draft confidential hidden hide internal internalonly secret unlisted unpublished headless privacy',
  ),
  ...withSense('public', 'public published publish dgpublish visible listed visibility'),
]);

/** Spreadsheets write their booleans in the user's language. */
const YES = new Set(
  words('true yes y on 1 x ✓ ✔ ✅ checked ja wahr oui vrai sí si sim verdadero vero да истина'),
);
const NO = new Set(words('false no n off 0 none ❌ unchecked nein nee falsch non faux não falso нет ложь'));
const SHOWN = new Set(words('public published visible everyone external listed all'));
const HIDDEN = new Set(
  words('private draft confidential hidden internal secret unlisted unpublished team members'),
);

export const privacySenseOf = (key: string): PrivacySense | undefined => SENSES.get(foldKey(key));

/** `null` if the value has no clear meaning. */
export function readFlag(value: unknown): boolean | null {
  const word = wordOf(value);
  return YES.has(word) ? true : NO.has(word) ? false : null;
}

/** A value that is not clear makes the item private, because publishing it could not be undone. */
export function marksAsPrivate(sense: PrivacySense, value: unknown, place: Location): boolean {
  if (isBlank(value) || (typeof value === 'object' && Object.keys(value ?? {}).length === 0)) return false;
  const flag = readFlag(value);
  if (flag !== null) return flag === (sense === 'private');
  const word = wordOf(value);
  if (HIDDEN.has(word)) return true;
  // `published` often holds the day of publication.
  if (SHOWN.has(word) || (sense === 'public' && isDay(value))) return false;
  place.report('private_unclear', { value });
  return true;
}

/** Any one key that says so makes the item private, whatever the others say. */
export function readPrivate(entry: JsonObject, place: Location): boolean {
  let isPrivate = false;
  for (const key of Object.keys(entry)) {
    const sense = privacySenseOf(key);
    if (sense && marksAsPrivate(sense, entry[key], place.field(key))) isPrivate = true;
  }
  return isPrivate;
}

const wordOf = (value: unknown) => foldWord((readText(value) ?? '').slice(0, 20)).replace('\ufe0f', '');

export function isDay(value: unknown): boolean {
  const reading = readDay(value);
  return reading.day !== null || reading.fault === 'ambiguous';
}
