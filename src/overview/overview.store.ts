import type { Tx } from '../platform/database/database.js';
import { escapeLike, hasEveryWord, matchesSearch } from '../platform/database/folded-text.js';
import { Prisma } from '../platform/database/generated/client.js';
import { allOf, sql, type Sql } from '../platform/database/sql.js';
import { TARGET_DATE } from '../roadmap/browse/browse.store.js';
import { itemMatchesSearch } from '../roadmap/items/item-search.store.js';
import type { SiteFilter } from '../sites/site-filter.js';
import { inSites } from '../sites/sites.store.js';
import type { OptionalFeature } from './features-in-use.dto.js';
import type { SearchResultDto, SearchType } from './search.dto.js';

/** Counts each site's proposed and started items whose target date is between `from` and `until` days after `today`. */
export function countItemsDue(
  db: Tx,
  teamId: string,
  today: string,
  from: number | null,
  until: number,
): Promise<Array<{ siteId: string; _count: number }>> {
  const daysLeft = sql`${Prisma.raw(TARGET_DATE)} - ${today}::date`;
  return db.$queryRaw`
    SELECT site_id AS "siteId", count(*)::integer AS "_count" FROM roadmap_items
    WHERE team_id = ${teamId}::uuid AND removed_at IS NULL AND status IN ('proposed', 'in-progress')
      AND ${allOf(from !== null && sql`${daysLeft} >= ${from}::integer`, sql`${daysLeft} <= ${until}::integer`)}
    GROUP BY site_id`;
}

/** For each feature, the tables and conditions that show that a site uses it. */
const SIGNS_OF_USE: Record<OptionalFeature, Sql[]> = {
  inbox: [sql`portals WHERE enabled`, sql`helpdesk_settings WHERE enabled`, sql`feedback WHERE TRUE`],
  ideas: [sql`portals WHERE enabled AND (ideas <> 'off' OR comments <> 'off')`, sql`ideas WHERE TRUE`],
  forms: [sql`forms WHERE TRUE`],
  people: [sql`people WHERE TRUE`],
  changelog: [sql`portals WHERE enabled`, sql`changelog_entries WHERE TRUE`],
  messages: [sql`channels WHERE TRUE`],
  portal: [sql`portals WHERE enabled`],
  analytics: [sql`apps WHERE TRUE`],
  blog: [sql`blogs WHERE TRUE`],
  sync: [sql`integrations WHERE TRUE`],
};

/** For each feature, the id of one of these sites that uses it. */
export async function findSitesUsingFeatures(
  db: Tx,
  sites: SiteFilter,
): Promise<Record<OptionalFeature, string | null>> {
  const columns = Object.entries(SIGNS_OF_USE).map(([feature, signs]) => {
    const firsts = signs.map(
      (sign) => sql`(SELECT site_id FROM ${sign} AND ${inSites(sites)} ORDER BY site_id LIMIT 1)`,
    );
    return sql`coalesce(${Prisma.join(firsts)}) AS ${Prisma.raw(feature)}`;
  });
  const [row] = await db.$queryRaw<[Record<OptionalFeature, string | null>]>`SELECT ${Prisma.join(columns)}`;
  return row;
}

interface SearchedTable {
  table: Sql;
  title: Sql;
  /** What the record's address has in place of its id. */
  reference?: Sql;
  matches: (query: string) => Sql;
  /** Comes before the newest first. */
  isBetter?: (query: string) => Sql;
}

/** These tables have no folded text, so accents matter in them. */
const byName = (table: Sql, title: Sql, condition = sql`TRUE`): SearchedTable => ({
  table,
  title,
  matches: (query) =>
    sql`${condition} AND ${title} ILIKE ALL (${query.split(/\s+/).map((word) => `%${escapeLike(word)}%`)}::text[])`,
});

const SEARCHED: Record<SearchType, SearchedTable> = {
  item: {
    table: sql`roadmap_items`,
    title: sql`title`,
    matches: (query) => sql`removed_at IS NULL AND ${itemMatchesSearch(query)}`,
    isBetter: (query) => hasEveryWord(sql`search_text`, query),
  },
  idea: {
    table: sql`ideas`,
    title: sql`title`,
    matches: (query) => sql`status NOT IN ('spam', 'merged') AND ${matchesSearch(query)}`,
  },
  thread: {
    table: sql`feedback`,
    title: sql`title`,
    matches: (query) => sql`(${hasEveryWord(sql`search_text`, query)} OR '#' || number = ${query})`,
  },
  person: { table: sql`people`, title: sql`coalesce(name, email, external_id, '')`, matches: matchesSearch },
  changelog_entry: byName(sql`changelog_entries`, sql`title`),
  message: byName(sql`messages`, sql`name`, sql`person_id IS NULL`),
  form: byName(sql`forms`, sql`name`),
  metric: { ...byName(sql`metrics`, sql`name`), reference: sql`slug` },
  funnel: byName(sql`funnels`, sql`name`),
  issue: byName(sql`issues`, sql`title`),
};

export function searchTable(
  db: Tx,
  teamId: string,
  type: SearchType,
  query: string,
  limit: number,
): Promise<Array<Omit<SearchResultDto, 'type'>>> {
  const { table, title, reference = sql`id::text`, matches, isBetter } = SEARCHED[type];
  return db.$queryRaw`
    SELECT ${reference} AS reference, site_id AS "siteId", left(${title}, 200) AS title FROM ${table}
    WHERE team_id = ${teamId}::uuid AND ${matches(query)}
    ORDER BY ${isBetter ? sql`${isBetter(query)} DESC,` : Prisma.empty} id DESC LIMIT ${limit}`;
}
