import { createHash } from 'node:crypto';
import { firstCharacters } from '../text/characters.js';

const MAX_GENERATED_SLUG_LENGTH = 80;

/** Lower-case words joined by hyphens. Latin letters lose their accents, and other scripts are kept. */
export function slugify(title: string): string {
  const words = firstCharacters(title, 10 * MAX_GENERATED_SLUG_LENGTH)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=[a-z])\p{M}+|['’]/gu, '')
    .normalize('NFC')
    .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu);
  // A title of only emoji or punctuation still needs a slug that is the same each time.
  if (!words) return createHash('sha256').update(title).digest('hex').slice(0, 8);
  return firstCharacters(words.join('-'), MAX_GENERATED_SLUG_LENGTH).replace(/-$/, '');
}

/** `slug`, or else the first of slug-2, slug-3 and so on that is free. */
export function firstFreeSlug(slug: string, taken: ReadonlySet<string>): string {
  let candidate = slug;
  for (let suffix = 2; taken.has(candidate); suffix += 1) candidate = `${slug}-${suffix}`;
  return candidate;
}
