import { toStorableText } from '../format/text/characters.js';
import { addressesIn, isEmailAddress } from '../format/values/email.js';
import { type Field, textsOf } from './fields.js';

/** Names that say that the address is the sender's, the most certain first. They are compared without punctuation. */
const SENDER_NAMES = [
  /^replyto$/,
  /^e?mail$/,
  /^(?:your|my|sender|from|contact|user|customer)?e?mail(?:address)?$/,
];

/** Words in a name which say that the address is someone else's. */
const OTHERS = /\b(?:to|b?cc|ami|amie)\b|friend|recipient|referr|invit|guest|manager|colleague|amig|freund/;

const wordsOf = (name: string) =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}]+/gu, ' ')
    .trim();

function addressesWhere(fields: Field[], matches: (words: string) => boolean): string[] {
  return fields
    .flatMap(([name, value]) => (matches(wordsOf(name)) ? textsOf(value) : []))
    .map((text) => text.trim().toLowerCase())
    .filter((text) => isEmailAddress(text) && text === toStorableText(text));
}

/** The addresses that the sender has given as their own, in lower case, the most likely first. */
function ownAddressesOf(fields: Field[]): string[] {
  const named = SENDER_NAMES.flatMap((pattern) =>
    addressesWhere(fields, (words) => pattern.test(words.replaceAll(' ', ''))),
  );
  if (named.length > 0) return named;
  // A form in another language has other names, such as "correo".
  const unclaimed = fields.filter(([name]) => !OTHERS.test(wordsOf(name)));
  return [
    ...addressesWhere(unclaimed, (words) => words.includes('mail')),
    ...addressesWhere(unclaimed, () => true),
  ];
}

export const senderAddressOf = (fields: Field[]): string | null => ownAddressesOf(fields)[0] ?? null;

/** Where no field is for the sender's address, one within their text counts. */
export function isSentBy(fields: Field[], email: string): boolean {
  const own = ownAddressesOf(fields);
  if (own.length > 0) return own.includes(email);
  return fields.some(
    ([name, value]) =>
      !OTHERS.test(wordsOf(name)) && addressesIn(JSON.stringify(value).replace(/\\./g, ' ')).includes(email),
  );
}
