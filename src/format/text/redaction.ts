export const REDACTED = '[redacted]';

/** A shorter token, such as "test", also occurs in ordinary words, which must not be rewritten. */
const DISTINCTIVE_LENGTH = 8;

export type Redact = (text: string) => string;

/** Hides a token wherever an endpoint echoes it: as sent, URL-encoded or in Base64. */
export function redactorFor(token: string | null): Redact {
  if (!token) return (text) => text;
  const base64 = Buffer.from(token).toString('base64').replace(/=+$/, '');
  // The pattern matches letters and digits only as they are, so every match but the Base64 one contains this part.
  const plainPart = token
    .split(/[^A-Za-z0-9]/)
    .reduce((longest, part) => (part.length > longest.length ? part : longest));
  let pattern: RegExp | undefined;
  return (text) => {
    // Nearly all text fails this check, which costs far less than compiling and running the pattern.
    const mayHoldToken = text.length >= token.length && (text.includes(plainPart) || text.includes(base64));
    return mayHoldToken ? text.replace((pattern ??= patternFor(token, base64)), REDACTED) : text;
  };
}

function patternFor(token: string, base64: string): RegExp {
  const spellings = [...token].map(anySpellingOf).join('');
  return token.length >= DISTINCTIVE_LENGTH
    ? new RegExp(`${spellings}|${escapeForPattern(base64)}=*`, 'g')
    : new RegExp(`(?<==|%3[Dd]|Bearer )${spellings}(?![\\w-])`, 'g');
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
