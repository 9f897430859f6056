import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { SLUG } from '../../platform/access/reference.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock, MINUTE, SECOND } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { type Sql, sql } from '../../platform/database/sql.js';
import { ActionTaken } from '../../platform/events/action-taken.js';
import { Events } from '../../platform/events/events.js';
import { Problem } from '../../platform/http/problem.js';
import { PublicUrl } from '../../platform/http/public-url.js';
import { ItemsChanged } from '../../roadmap/store/item-change.js';
import { hidingBy, type HidingRules, type WhyHidden } from './hiding.js';

/** How long another process's change can go unnoticed. */
const FRESH_FOR = SECOND;

export const pagePath = (slug: string): string => `/p/${slug}`;

interface ViewRow extends SiteRef {
  slug: string;
  name: string;
  color: string;
  milestones: Array<{ phase: number; name: string }>;
  /** Differs whenever the settings, the items or the published changelog do. */
  revision: string;
  votesRevision: string;
}

/** An enabled portal, as it was a moment ago. */
export interface PortalView extends ViewRow {
  /** The address of its page. */
  url: string;
  whyHidden: WhyHidden;
  /** On `performance.now()`, from before the query. */
  loadedAt: number;
}

/**
 * Reads each busy portal once a second, with fingerprints of its data, and all else is cached under those. So no
 * message has to reach another replica, and none can be missed.
 */
@Injectable()
export class PortalViews {
  private readonly views = new LRUCache<string, Promise<PortalView | null>>({ max: 1_000, ttl: FRESH_FOR });
  private readonly changedAt = new LRUCache<string, number>({ max: 1_000 });

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly publicUrl: PublicUrl,
    events: Events,
  ) {
    events.on(ItemsChanged, (tx, { site }) => this.noteChange(tx, site.siteId));
    events.on(ActionTaken, (tx, { scope }) => scope.siteId && this.noteChange(tx, scope.siteId));
  }

  /** Lets this process show a change at once, so that whoever made it sees it. */
  noteChange(tx: Tx, siteId: string): void {
    this.db.afterCommit(tx, () => this.changedAt.set(siteId, performance.now()));
  }

  async bySlug(slug: string): Promise<PortalView> {
    const held = this.views.get(slug) ?? this.refresh(slug);
    let view = await held;
    if (view && view.loadedAt < (this.changedAt.get(view.siteId) ?? 0)) {
      const newer = this.views.get(slug);
      view = await (newer && newer !== held ? newer : this.refresh(slug));
    }
    if (!view) throw new Problem(404, 'not_found', 'Project not found');
    return view;
  }

  /** Never from the cache. `null` unless the site's portal is enabled. */
  ofSite({ teamId, siteId }: SiteRef): Promise<PortalView | null> {
    return this.load(sql`portal.team_id = ${teamId}::uuid AND portal.site_id = ${siteId}::uuid`);
  }

  private refresh(slug: string): Promise<PortalView | null> {
    if (!SLUG.test(slug)) return Promise.resolve(null);
    const view = this.load(sql`portal.slug = ${slug}`);
    this.views.set(slug, view);
    // A miss is not kept, so that a portal is there as soon as it is enabled.
    const drop = () => this.views.peek(slug) === view && this.views.delete(slug);
    view.then((found) => found ?? drop(), drop);
    return view;
  }

  private async load(condition: Sql): Promise<PortalView | null> {
    const [loadedAt, now] = [performance.now(), this.clock.now()];
    const itsOwn = sql`team_id = portal.team_id AND site_id = portal.site_id`;
    // The minute bounds the age of everything that is cached under the revision.
    const [row] = await this.db.$queryRaw<Array<ViewRow & HidingRules>>`
      SELECT portal.team_id AS "teamId", portal.site_id AS "siteId", portal.slug, color, milestones,
        coalesce(portal.name, site.name) AS name, hidden_tags AS "hiddenTags",
        hidden_item_ids::text[] AS "hiddenItemIds", hidden_statuses::text[] AS "hiddenStatuses",
        concat_ws(' ', ${Math.floor(now.getTime() / MINUTE)}::integer, portal.version, site.version,
          (SELECT sum(version) FROM roadmap_items WHERE ${itsOwn}),
          (SELECT concat_ws(' ', count(*), sum(version), max(updated_at)) FROM changelog_entries
            WHERE ${itsOwn} AND published_at <= ${now})) AS revision,
        (SELECT concat(sum(version)) FROM vote_tallies WHERE ${itsOwn}) AS "votesRevision"
      FROM portals portal JOIN sites site ON (site.team_id, site.id) = (portal.team_id, portal.site_id)
      WHERE portal.enabled AND ${condition}`;
    if (!row) return null;
    return { ...row, url: this.publicUrl.of(pagePath(row.slug)), whyHidden: hidingBy(row), loadedAt };
  }
}
