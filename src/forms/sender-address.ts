import { toStorableText } from '../format/text/characters.js';
import { isEmailAddress } from '../format/values/email.js';
import { type Field, textsOf } from './fields.js';

/** In lower case. Only a field whose name speaks of mail counts. */
export function senderAddressOf(fields: Field[]): string | null {
  const candidates = fields.flatMap(([name, value]) => (/mail|_replyto/i.test(name) ? textsOf(value) : []));
  return (
    candidates
      .map((text) => text.trim().toLowerCase())
      .find((text) => isEmailAddress(text) && text === toStorableText(text)) ?? null
  );
}
