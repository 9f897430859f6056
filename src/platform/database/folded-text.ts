import { firstCharacters } from '../../format/text/characters.js';
import { type Sql, sql } from './sql.js';

// Case is folded here and not in Postgres, whose result depends on the locale that the database was created with.

const SORTED_CHARACTERS = 100;

/**
 * Converts to upper case first, so that "ß" matches "SS". Greek has two lower-case sigmas, which are made the same.
 */
export function toSearchText(text: string): string {
  return text.normalize('NFC').toUpperCase().toLowerCase().replaceAll('ς', 'σ');
}

export function toSortTitle(title: string): string {
  const letters = toSearchText(firstCharacters(title, SORTED_CHARACTERS)).normalize('NFD');
  return firstCharacters(letters.replace(/[\u0300-\u036f]/g, ''), SORTED_CHARACTERS);
}

/** `strpos` has no wildcards, so % and _ are taken literally. */
export function searchTextContains(query: string): Sql {
  return sql`strpos(search_text, ${toSearchText(query)}) > 0`;
}
