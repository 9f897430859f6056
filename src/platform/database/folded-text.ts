import { firstCharacters } from '../../format/text/characters.js';
import { allOf, type Sql, sql } from './sql.js';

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

/**
 * A number for each run of three characters within a word. With a GIN index they let a search skip the rows that cannot
 * match, as the extension pg_trgm would, which an operator may not be allowed to install.
 */
export function trigramsOf(folded: string): number[] {
  const trigrams = new Set<number>();
  for (const word of folded.match(/\S{3,}/g) ?? []) {
    for (let index = 0; index + 3 <= word.length; index += 1)
      trigrams.add(
        (word.charCodeAt(index) << 20) ^ (word.charCodeAt(index + 1) << 10) ^ word.charCodeAt(index + 2),
      );
  }
  return [...trigrams];
}

/** The columns `search_text` and `search_trigrams` of a row that is found by these texts. */
export function toTrigramSearchColumns(...texts: Array<string | null | undefined>) {
  const searchText = toSearchText(texts.filter(Boolean).join('\n'));
  return { searchText, searchTrigrams: trigramsOf(searchText) };
}

/** Like `hasEveryWord`, for a table with those two columns. */
export function matchesSearch(query: string): Sql {
  const trigrams = trigramsOf(toSearchText(query));
  return allOf(
    trigrams.length > 0 && sql`search_trigrams @> ${trigrams}::integer[]`,
    hasEveryWord(sql`search_text`, query),
  );
}

export function toSortTitle(title: string): string {
  const letters = foldCase(firstCharacters(title, SORTED_CHARACTERS)).normalize('NFD');
  return firstCharacters(letters.replace(/[\u0300-\u036f]/g, ''), SORTED_CHARACTERS);
}
