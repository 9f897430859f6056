import { LIMITS } from '../limits.js';
import { firstCharacters } from '../text/characters.js';

/** Two titles are the same if they differ only in letter case, spacing, or the shape of their apostrophes. */
export const titleKeyOf = (title: string): string =>
  firstCharacters(title.trim(), LIMITS.titleCharacters)
    .normalize('NFC')
    .toLowerCase()
    .replace(/[‘’]/g, "'")
    .replace(/\s+/g, ' ')
    .trim();
