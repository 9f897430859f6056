import type { SiteRef } from '../../platform/access/scope.js';
import { MIB } from '../../format/limits.js';
import type { Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { toSearchWords } from '../../platform/database/folded-text.js';
import { allOf, type Sql, sql, whereSite } from '../../platform/database/sql.js';
import type { SiteFilter } from '../../sites/site-filter.js';
import { inSites } from '../../sites/sites.store.js';
import { SEARCHED_TEXT } from './item-search.store.js';

/** A text without spaces, as in Chinese, is hardly shorter as a list of words. Such a site's items are always searched. */
const MAX_WORD_BYTES = 2 * MIB;
/** Each word is another pass over a site's list, and the longest ones rule out the most sites. */
const MAX_CHECKED_WORDS = 4;

/** Every transaction that changes what a search or a summary finds in a site's items must run this statement. */
export const startingRevision = ({ teamId, siteId }: SiteRef): Sql => sql`
  INSERT INTO roadmap_indexes (team_id, site_id, revision) VALUES (${teamId}::uuid, ${siteId}::uuid, gen_random_uuid())
  ON CONFLICT (team_id, site_id) DO UPDATE SET revision = excluded.revision, is_built = false, words = NULL`;

export async function startRevision(tx: Tx, site: SiteRef): Promise<void> {
  await queryDirect(tx, startingRevision(site));
}

export interface RoadmapRevision extends SiteRef {
  revision: string;
}

/** Sites that have never had an item are left out. */
export function listRevisions(db: Tx, sites: SiteFilter, limit: number): Promise<RoadmapRevision[]> {
  return queryDirect(
    db,
    sql`SELECT team_id AS "teamId", site_id AS "siteId", revision FROM roadmap_indexes WHERE ${inSites(sites)} LIMIT ${limit}`,
  );
}

/** The sites whose words do not rule out a match. `needsBuild` is set if a site has no list, and none has been asked for. */
export function findSitesToSearch(
  db: Tx,
  sites: SiteFilter,
  query: string,
  limit: number,
): Promise<Array<{ siteId: string; needsBuild: boolean }>> {
  const longest = toSearchWords(query)
    .sort((a, b) => b.length - a.length)
    .slice(0, MAX_CHECKED_WORDS);
  return queryDirect(
    db,
    sql`
      SELECT site_id AS "siteId", NOT is_built AND build_at IS NULL AS "needsBuild" FROM roadmap_indexes
      WHERE ${inSites(sites)} AND (words IS NULL OR ${allOf(...longest.map((word) => sql`strpos(words, ${word}) > 0`))})
      LIMIT ${limit}`,
  );
}

/** It skips a site that is being written to, so that no search waits for an import. */
export async function requestBuilds(db: Tx, sites: SiteFilter, now: Date): Promise<void> {
  await db.$executeRaw`
    UPDATE roadmap_indexes SET build_at = ${now} WHERE (team_id, site_id) IN (
      SELECT team_id, site_id FROM roadmap_indexes WHERE ${inSites(sites)} AND NOT is_built AND build_at IS NULL
      FOR NO KEY UPDATE SKIP LOCKED
    )`;
}

/** If the items change meanwhile, it stores no words, and the next search asks for them again. */
export async function buildWords(db: Tx, site: SiteRef): Promise<void> {
  await db.$executeRaw`
    WITH found AS MATERIALIZED (
      SELECT DISTINCT string_to_table(replace(${SEARCHED_TEXT}, chr(10), ' '), ' ') COLLATE "C" AS word
      FROM roadmap_items WHERE ${whereSite(site)}
    ), built AS MATERIALIZED (
      SELECT revision AS built_from, CASE WHEN (SELECT sum(octet_length(word) + 1) FROM found) <= ${MAX_WORD_BYTES}
        THEN (SELECT string_agg(word, ' ') FROM found) END AS list
      FROM roadmap_indexes WHERE ${whereSite(site)}
    )
    UPDATE roadmap_indexes SET build_at = NULL, is_built = revision = built_from,
      words = CASE WHEN revision = built_from THEN list END
    FROM built WHERE ${whereSite(site)}`;
}
