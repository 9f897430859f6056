export const REDACTED = '[redacted]';

/** A shorter token, such as "test", also occurs in ordinary words, which must not be rewritten. */
const DISTINCTIVE_LENGTH = 8;

export type Redact = (text: string) => string;

/** Hides a token wherever an endpoint echoes it: as sent, URL-encoded or in Base64. */
export function redactorFor(token: string | null): Redact {
  if (!token) return (text) => text;
  const spellings = [...token].map(anySpellingOf).join('');
  const base64 = Buffer.from(token).toString('base64').replace(/=+$/, '');
  const pattern =
    token.length >= DISTINCTIVE_LENGTH
      ? new RegExp(`${spellings}|${escapeForPattern(base64)}=*`, 'g')
      : new RegExp(`(?<==|%3[Dd]|Bearer )${spellings}(?![\\w-])`, 'g');
  return (text) => text.replace(pattern, REDACTED);
}

/**
 * Returns a pattern for the character as it is or percent-encoded, because encoders differ in what they escape and a
 * nested URL escapes again.
 */
function anySpellingOf(character: string): string {
  if (/[A-Za-z0-9]/.test(character)) return character;
  const escapes = [...Buffer.from(character)].map((byte) => {
    const hex = byte.toString(16).padStart(2, '0');
    return `%(?:25){0,3}(?:${hex}|${hex.toUpperCase()})`;
  });
  return `(?:${escapeForPattern(character)}|${escapes.join('')}${character === ' ' ? '|\\+' : ''})`;
}

function escapeForPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
