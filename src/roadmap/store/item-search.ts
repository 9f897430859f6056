import { LIMITS } from '../../format/limits.js';
import type { Item } from '../../format/roadmap/item.js';
import { searchTextHolds, toSearchText } from '../../platform/database/folded-text.js';
import { type Sql, sql } from '../../platform/database/sql.js';

/**
 * In most descriptions only A to Z need folding, which Postgres does alike everywhere. Those are searched as they are
 * stored. Any other gets a folded copy, and so doubles in size.
 */
export function searchColumnsOf({ title, slug, tags, description }: Item): {
  search_text: string;
  search_description: string | null;
} {
  const start = Buffer.from(description.slice(0, LIMITS.searchedBytes));
  const searched = start.toString('utf8', 0, LIMITS.searchedBytes);
  const isAscii = start.length === description.length && searched === description;
  const folded = isAscii ? null : toSearchText(searched);
  return {
    search_text: toSearchText([title, slug, ...tags].join('\n')),
    search_description:
      isAscii || (searched === description && folded === lowerAscii(searched)) ? null : folded,
  };
}

const lowerAscii = (text: string) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

export function itemHolds(query: string): Sql {
  return sql`(${searchTextHolds(query)}
    OR strpos(coalesce(search_description, lower(description COLLATE "C")), ${toSearchText(query)}) > 0)`;
}
