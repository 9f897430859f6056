import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { SLUG } from '../../platform/access/reference.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock, SECOND } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { ActionTaken } from '../../platform/events/action-taken.js';
import { Events } from '../../platform/events/events.js';
import { Problem } from '../../platform/http/problem.js';
import { PublicUrl } from '../../platform/http/public-url.js';
import { ItemsChanged } from '../../roadmap/items/item-change.js';
import { hidingBy, type WhyHidden } from './hiding.js';
import { findEnabledPortal, type PortalRow } from './portal.store.js';

/** How long another process's change can go unnoticed. */
const FRESH_FOR = SECOND;

export const pagePath = (slug: string): string => `/p/${slug}`;

/** An enabled portal's settings and revisions, at most about a second old. */
export interface PortalView extends PortalRow {
  /** The address of its page. */
  url: string;
  whyHidden: WhyHidden;
  /** The value of `performance.now()` just before the query. */
  loadedAt: number;
}

/**
 * Reloads a portal's state at most once a second. The state includes revisions of the portal's data, and everything
 * else is cached under those. Replicas therefore need no invalidation messages.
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
  ofSite(site: SiteRef): Promise<PortalView | null> {
    return this.load(site);
  }

  private refresh(slug: string): Promise<PortalView | null> {
    if (!SLUG.test(slug)) return Promise.resolve(null);
    const view = this.load({ slug });
    this.views.set(slug, view);
    // A miss is not kept, so that a portal is there as soon as it is enabled.
    const drop = () => this.views.peek(slug) === view && this.views.delete(slug);
    view.then((found) => found ?? drop(), drop);
    return view;
  }

  private async load(which: SiteRef | { slug: string }): Promise<PortalView | null> {
    const loadedAt = performance.now();
    const row = await findEnabledPortal(this.db, which, this.clock.now());
    if (!row) return null;
    return { ...row, url: this.publicUrl.of(pagePath(row.slug)), whyHidden: hidingBy(row), loadedAt };
  }
}
