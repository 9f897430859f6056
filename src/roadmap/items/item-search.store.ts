import { LIMITS } from '../../format/limits.js';
import type { Item } from '../../format/roadmap/item.js';
import { searchTextContains, toSearchText } from '../../platform/database/folded-text.js';
import { allOf, type Sql, sql } from '../../platform/database/sql.js';
import { bitsOf, signatureOf } from './search-signature.js';

const MAX_CHECKED_BITS = 16;

export interface SearchColumns {
  searchText: string;
  searchDescription: string | null;
  /** In Postgres's hex format for bytes. */
  searchSignature: string;
}

/**
 * Postgres folds the case of A to Z the same way in every locale, so a description with no other capitals is searched
 * as it is stored. Any other description gets a case-folded copy.
 */
export function searchColumnsOf({ title, slug, tags, description }: Item): SearchColumns {
  const start = Buffer.from(description.slice(0, LIMITS.searchedBytes));
  const searched = start.toString('utf8', 0, LIMITS.searchedBytes);
  const isAscii = start.length === searched.length;
  const text = toSearchText([title, slug, ...tags].join('\n'));
  const folded = toSearchText(searched);
  const needsCopy = searched !== description || (!isAscii && folded !== lowerAscii(searched));
  return {
    searchText: text,
    searchDescription: needsCopy ? folded : null,
    searchSignature: `\\x${signatureOf(text, folded).toString('hex')}`,
  };
}

const lowerAscii = (text: string) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

/**
 * Checks the signature before the text. CASE enforces that order, and keeps the planner from treating each bit as a
 * selective condition.
 */
export function itemMatchesSearch(query: string): Sql {
  const folded = toSearchText(query);
  const bits = bitsOf(folded).slice(0, MAX_CHECKED_BITS);
  return sql`
    CASE WHEN ${allOf(...bits.map((bit) => sql`get_bit(search_signature, ${bit}::bigint) = 1`))}
    THEN ${searchTextContains(query)} OR strpos(coalesce(search_description, lower(description COLLATE "C")), ${folded}) > 0
    ELSE FALSE END`;
}
