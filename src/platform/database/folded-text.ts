import { firstCharacters } from '../../format/text/characters.js';
import { type Sql, sql } from './sql.js';

// Text is folded here and not in Postgres, whose result depends on the locale that the database was created with.
// Folded text is stored, so a change to it needs a migration that queues every site for `SiteUpgradeService`.

const SORTED_CHARACTERS = 100;

/** Accents, the vowel points of Hebrew and Arabic, and invisible characters. The breve of й makes another letter. */
const IGNORED_MARKS =
  /(?<!и)\u0306|[\u0300-\u0305\u0307-\u036f]|[\u0591-\u05bd]|[\u064b-\u065f]|[\u00ad\u200b\u0640]/g;

/** What Unicode does not split into a plain letter and an accent. */
const PLAIN_LETTERS: Record<string, string> = { ø: 'o', ł: 'l', đ: 'd', ħ: 'h', æ: 'ae', œ: 'oe', ß: 'ss' };

/**
 * Converts to upper case first, so that "ß" matches "SS". Greek has two lower-case sigmas, which are made the same.
 */
export function foldCase(text: string): string {
  return text.normalize('NFC').toUpperCase().toLowerCase().replaceAll('ς', 'σ');
}

/** Folds letter case, accents, full-width forms and curly quotes. */
export function toSearchText(text: string): string {
  if (Buffer.byteLength(text) === text.length) return text.toLowerCase();
  const straight = text.replace(/[‘’‚‛ʼ´]/g, "'").replace(/[“”„]/g, '"');
  return foldCase(straight.normalize('NFKC'))
    .normalize('NFD')
    .replace(IGNORED_MARKS, '')
    .replace(/[øłđħæœß]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize('NFC');
}

export const toSearchWords = (query: string): string[] => [...new Set(toSearchText(query).match(/\S+/g))];

/** So that %, _ and \ are taken literally. */
export const escapeLike = (word: string): string => word.replace(/[\\%_]/g, '\\$&');

/** Whether a folded text contains each word of the query, in any order. */
export function hasEveryWord(text: Sql, query: string): Sql {
  return sql`${text} LIKE ALL (${toSearchWords(query).map((word) => `%${escapeLike(word)}%`)}::text[])`;
}

export function toSortTitle(title: string): string {
  const letters = foldCase(firstCharacters(title, SORTED_CHARACTERS)).normalize('NFD');
  return firstCharacters(letters.replace(/[\u0300-\u036f]/g, ''), SORTED_CHARACTERS);
}
