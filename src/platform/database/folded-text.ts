import { firstCharacters } from '../../format/text/characters.js';
import { type Sql, sql } from './sql.js';

// Text is folded here and not by Postgres, whose idea of letter case depends on how the database was created.

const SORTED_CHARACTERS = 100;

/** Upper case first, so that "ß" meets "SS"; and one sigma, which lower case writes in two ways. */
export function toSearchText(text: string): string {
  return text.normalize('NFC').toUpperCase().toLowerCase().replaceAll('ς', 'σ');
}

export function toSortTitle(title: string): string {
  const letters = toSearchText(firstCharacters(title, SORTED_CHARACTERS)).normalize('NFD');
  return firstCharacters(letters.replace(/[\u0300-\u036f]/g, ''), SORTED_CHARACTERS);
}

/** `strpos` has no wildcards, so % and _ are taken literally. */
export function searchTextHolds(query: string): Sql {
  return sql`strpos(search_text, ${toSearchText(query)}) > 0`;
}
