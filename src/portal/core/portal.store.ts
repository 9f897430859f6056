import type { SiteRef } from '../../platform/access/scope.js';
import { MINUTE } from '../../platform/clock.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { queryDirect } from '../../platform/database/direct-query.js';
import { Prisma } from '../../platform/database/generated/client.js';
import { selectFields, sql, whereSite } from '../../platform/database/sql.js';
import { LISTED_COLUMNS, type ItemRow } from '../../roadmap/items/items.store.js';
import { RANK } from '../../roadmap/planning/planning.store.js';
import type { HidingRules } from './hiding.js';

const SETTINGS = [
  'attachments',
  'requiresSignIn',
  'followsBoardOrder',
  'showsPlanning',
  'emailSignIn',
  'botSignIn',
  'signInUrl',
  'allowedEmailDomains',
  'description',
  'logoId',
  'iconId',
  'previewImageId',
  'verifiedDomain',
  'ideas',
  'comments',
  'access',
] as const;

export interface PortalRow extends SiteRef, Pick<Row.Portal, (typeof SETTINGS)[number]> {
  links: Array<{ label: string; url: string }>;
  slug: string;
  name: string;
  color: string;
  milestones: Array<{ phase: number; name: string }>;
  /** Changes whenever the settings, the items or the published changelog do. */
  revision: string;
  votesRevision: string;
}

/** An enabled portal, by its slug or its site. */
export async function findEnabledPortal(
  db: Tx,
  which: SiteRef | { slug: string },
  now: Date,
): Promise<(PortalRow & HidingRules) | undefined> {
  const condition =
    'siteId' in which
      ? sql`portal.team_id = ${which.teamId}::uuid AND portal.site_id = ${which.siteId}::uuid`
      : sql`portal.slug = ${which.slug}`;
  const ofPortal = sql`team_id = portal.team_id AND site_id = portal.site_id`;
  // The revision includes the current minute, so nothing that is cached under it is used for longer than that.
  const [portal] = await db.$queryRaw<Array<PortalRow & HidingRules>>`
    SELECT portal.team_id AS "teamId", portal.site_id AS "siteId", portal.slug, color, milestones,
      links, ${selectFields(SETTINGS)},
      coalesce(portal.name, site.name) AS name, hidden_tags AS "hiddenTags",
      hidden_item_ids::text[] AS "hiddenItemIds", hidden_statuses::text[] AS "hiddenStatuses",
      concat_ws(' ', ${Math.floor(now.getTime() / MINUTE)}::integer, portal.version, site.version,
        (SELECT concat_ws(' ', sum(version + planning_version), sum(hashtext(board_rank)))
          FROM roadmap_items WHERE ${ofPortal}),
        (SELECT concat_ws(' ', count(*), sum(version), max(updated_at)) FROM changelog_entries
          WHERE ${ofPortal} AND published_at <= ${now})) AS revision,
      (SELECT concat(sum(version)) FROM vote_tallies WHERE ${ofPortal}) AS "votesRevision"
    FROM portals portal JOIN sites site ON (site.team_id, site.id) = (portal.team_id, portal.site_id)
    WHERE portal.enabled AND ${condition}`;
  return portal;
}

/** A site's items, including hidden ones, by phase, and then as on the board or the highest priority first. */
export function listItemsInRoadmapOrder(db: Tx, site: PortalRow): Promise<ItemRow[]> {
  const order = site.followsBoardOrder
    ? sql`${Prisma.raw(RANK)} DESC`
    : sql`priority DESC NULLS LAST, item.date, sort_title`;
  return queryDirect<ItemRow>(
    db,
    sql`
    SELECT ${LISTED_COLUMNS} FROM roadmap_items item WHERE ${whereSite(site)} AND removed_at IS NULL
    ORDER BY phase, ${order}, id`,
  );
}
