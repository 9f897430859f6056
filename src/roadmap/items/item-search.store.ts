import { searchedPartOf } from '../../format/markdown/searched-text.js';
import type { Item } from '../../format/roadmap/item.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { hasEveryWord, toSearchText, toSearchWords } from '../../platform/database/folded-text.js';
import { jsonRecord } from '../../platform/database/json-record.js';
import { allOf, type Sql, sql } from '../../platform/database/sql.js';
import { bitsOf, signatureOf } from './search-signature.js';

const MAX_CHECKED_BITS = 16;

export interface SearchColumns {
  /** The slug on the first line, and then the title and the tags. */
  searchText: string;
  searchDescription: string | null;
  searchVisible: string | null;
  /** In Postgres's hex format for bytes. */
  searchSignature: string;
}

export const SEARCH_COLUMN_TYPES = {
  searchText: 'text',
  searchDescription: 'text',
  searchVisible: 'text',
  searchSignature: 'bytea',
};

export type SearchColumnsOf = (item: Item) => SearchColumns;

/**
 * Postgres folds the case of A to Z the same way in every locale, so a description with nothing else to fold is
 * searched as it is stored. Any other description gets a folded copy. `visibleText` is what a reader sees of it, or
 * `null` if that is all of it.
 */
export function toSearchColumns(
  { title, slug, tags, description }: Item,
  visibleText: string | null,
): SearchColumns {
  const searched = searchedPartOf(description);
  const text = toSearchText([slug.replaceAll('\n', ' '), title, ...tags].join('\n'));
  const folded = toSearchText(searched);
  const visible = visibleText && toSearchText(visibleText);
  const isAscii = Buffer.byteLength(searched) === searched.length;
  const needsCopy = searched !== description || (!isAscii && folded !== lowerAscii(searched));
  return {
    searchText: text,
    searchDescription: needsCopy ? folded : null,
    searchVisible: visible,
    searchSignature: `\\x${signatureOf(text, folded, visible ?? '').toString('hex')}`,
  };
}

const lowerAscii = (text: string) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

const SEARCH_ROW = jsonRecord<SearchColumns & { id: string }>({ id: 'uuid', ...SEARCH_COLUMN_TYPES });

export async function updateSearchColumns(
  tx: Tx,
  { teamId }: SiteRef,
  rows: Array<SearchColumns & { id: string }>,
): Promise<void> {
  await queryDirect(
    tx,
    sql`
      UPDATE roadmap_items item SET search_text = "searchText", search_description = "searchDescription",
        search_visible = "searchVisible", search_signature = "searchSignature"
      FROM json_to_recordset(${JSON.stringify(rows)}::json) AS sent(${SEARCH_ROW.definition})
      WHERE item.team_id = ${teamId}::uuid AND item.id = sent.id`,
  );
}

const DESCRIPTION = sql`coalesce(search_description, lower(description COLLATE "C"))`;

/** The public side searches neither the slug nor what a description hides from its reader. */
const SEARCHED = {
  team: { heading: sql`search_text`, body: sql`concat_ws(' ', ${DESCRIPTION}, search_visible)` },
  public: {
    heading: sql`substr(search_text, strpos(search_text, chr(10)))`,
    body: sql`coalesce(search_visible, ${DESCRIPTION})`,
  },
};

/** All that any search looks at. */
export const SEARCHED_TEXT = sql`concat_ws(' ', ${SEARCHED.team.heading}, ${SEARCHED.team.body})`;

/**
 * Checks the signature before the text. CASE enforces that order, and keeps the planner from treating each bit as a
 * selective condition.
 */
export function itemMatchesSearch(query: string, audience: keyof typeof SEARCHED = 'team'): Sql {
  const bits = [...new Set(toSearchWords(query).flatMap(bitsOf))].slice(0, MAX_CHECKED_BITS);
  const { heading, body } = SEARCHED[audience];
  return sql`
    CASE WHEN ${allOf(...bits.map((bit) => sql`get_bit(search_signature, ${bit}::bigint) = 1`))}
    THEN ${hasEveryWord(heading, query)} OR ${hasEveryWord(sql`concat_ws(' ', ${heading}, ${body})`, query)}
    ELSE FALSE END`;
}
