import { toStorableText } from '../format/text/characters.js';
import { isEmailAddress } from '../format/values/email.js';
import { type Field, textsOf } from './fields.js';

/** "Email" in the languages of most forms, without spaces and punctuation. */
const MAIL =
  'e?mail|correo|correio|courriel|mél|epost|sähköposti|posta|почта|пошта|メール|邮箱|郵箱|邮件|이메일|بريد';

/** Names that say that the address is the sender's, the most certain first. They are compared without spaces. */
const SENDER_NAMES = [
  /^replyto/,
  new RegExp(`^(?:${MAIL})$`),
  new RegExp(
    `^(?:your|my|sender|from|contact|user|customer)?(?:${MAIL})(?:address|adresse|electr[oó]nico)?$`,
  ),
];

const MAIL_NAMES = [...SENDER_NAMES, new RegExp(MAIL)];

/** Names which say that the address is someone else's. */
const OTHERS =
  /^(?:to|to e?mail|e?mail to|send to)$|\b(?:b?cc|amie?)\b|friend|recipient|refer(?:r|ee)|invite|manager|boss|colleague|partner|spouse|emergency|landlord|reported|amig|jefe|freund/;

const wordsOf = (name: string) =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}]+/gu, ' ')
    .trim();

/** In lower case. It leaves out the fields that are for someone else. */
function addressesWhere(fields: Field[], pattern: RegExp): string[] {
  return fields
    .flatMap(([name, value]) => {
      const words = wordsOf(name);
      return pattern.test(words.replaceAll(' ', '')) && !OTHERS.test(words) ? textsOf(value) : [];
    })
    .map((text) => text.trim().toLowerCase())
    .filter((text) => isEmailAddress(text) && text === toStorableText(text));
}

/** Only a field whose name speaks of mail counts, because whoever proves this address can read the submission. */
export function senderAddressOf(fields: Field[]): string | null {
  return MAIL_NAMES.flatMap((pattern) => addressesWhere(fields, pattern))[0] ?? null;
}

/** For an erasure, a submission's only address also counts in a field of any name. */
export function isSentBy(fields: Field[], email: string): boolean {
  const sender = senderAddressOf(fields);
  if (sender)
    return (
      sender === email || SENDER_NAMES.some((pattern) => addressesWhere(fields, pattern).includes(email))
    );
  const all = new Set(addressesWhere(fields, /^/));
  return all.size === 1 && all.has(email);
}
