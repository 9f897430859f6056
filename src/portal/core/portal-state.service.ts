import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { PersonRemoving } from '../../people/person-removal.service.js';
import { SLUG } from '../../platform/access/reference.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock, SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { Problem } from '../../platform/http/problem.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { ItemsChanged } from '../../roadmap/items/item-change.js';
import { hidingBy, type WhyHidden } from './hiding.js';
import { findEnabledPortal, type PortalRow } from './portal.store.js';

/** How long another process's change can go unnoticed. */
const CACHE_TTL = SECOND;

export const pagePath = (slug: string): string => `/p/${slug}`;

/** A portal with a domain of its own is linked to there, and stays reachable below Copper's address too. */
export const portalUrl = (
  publicUrl: PublicUrlService,
  { slug, verifiedDomain }: Pick<PortalRow, 'slug' | 'verifiedDomain'>,
): string => (verifiedDomain ? `https://${verifiedDomain}` : publicUrl.of(pagePath(slug)));

/** An enabled portal's settings and revisions, at most about a second old. */
export interface PortalState extends PortalRow {
  /** The address of its page. */
  url: string;
  /** The path of its pages on the host that was asked, for links within the portal. It is empty on its own domain. */
  path: string;
  /** The path of its public API. */
  apiPath: string;
  apiUrl: string;
  whyHidden: WhyHidden;
  /** The value of `performance.now()` just before the query. */
  loadedAt: number;
}

/**
 * Reloads a portal's state at most once a second. The state includes revisions of the portal's data, and everything
 * else is cached under those. Replicas therefore need no invalidation messages.
 */
@Injectable()
export class PortalStateService {
  private readonly portals = new LRUCache<string, Promise<PortalState | null>>({
    max: 1_000,
    ttl: CACHE_TTL,
  });
  private readonly changedAt = new LRUCache<string, number>({ max: 1_000 });

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly publicUrl: PublicUrlService,
    private readonly settings: Settings,
    events: EventBus,
  ) {
    events.on(ItemsChanged, (tx, { site }) => this.noteChange(tx, site.siteId));
    events.on(PersonRemoving, (tx, { person }) => this.noteChange(tx, person.siteId));
    events.on(AuditEvent, (tx, { scope }) => scope.siteId && this.noteChange(tx, scope.siteId));
  }

  /** Lets this process show a change at once, so that whoever made it sees it. */
  noteChange(tx: Tx, siteId: string): void {
    this.db.afterCommit(tx, () => this.changedAt.set(siteId, performance.now()));
  }

  async bySlug(slug: string): Promise<PortalState> {
    const state = await this.findBySlug(slug);
    if (!state) throw new Problem(404, 'not_found', 'Project not found');
    return state;
  }

  async findBySlug(slug: string): Promise<PortalState | null> {
    const held = this.portals.get(slug) ?? this.refresh(slug);
    let state = await held;
    if (state && state.loadedAt < (this.changedAt.get(state.siteId) ?? 0)) {
      const newer = this.portals.get(slug);
      state = await (newer && newer !== held ? newer : this.refresh(slug));
    }
    return state;
  }

  /** Whether `findBySlug` could still give this state. */
  isCurrent({ siteId, loadedAt }: Pick<PortalState, 'siteId' | 'loadedAt'>): boolean {
    return performance.now() - loadedAt < CACHE_TTL && loadedAt >= (this.changedAt.get(siteId) ?? 0);
  }

  /** Never from the cache. `null` unless the site's portal is enabled. */
  ofSite(site: SiteRef, db?: Tx): Promise<PortalState | null> {
    return this.load(site, db);
  }

  private refresh(slug: string): Promise<PortalState | null> {
    if (!SLUG.test(slug)) return Promise.resolve(null);
    const state = this.load({ slug });
    this.portals.set(slug, state);
    // A miss is not kept, so that a portal is there as soon as it is enabled.
    const drop = () => this.portals.peek(slug) === state && this.portals.delete(slug);
    state.then((found) => found ?? drop(), drop);
    return state;
  }

  private async load(which: SiteRef | { slug: string }, db: Tx = this.db): Promise<PortalState | null> {
    const loadedAt = performance.now();
    const row = await findEnabledPortal(db, which, this.clock.now());
    if (!row) return null;
    const { basePath } = this.settings;
    return {
      ...row,
      url: portalUrl(this.publicUrl, row),
      apiUrl: this.publicUrl.of(`/api/v1/projects/${row.slug}`),
      path: basePath + pagePath(row.slug),
      apiPath: `${basePath}/api/v1/projects/${row.slug}`,
      whyHidden: hidingBy(row),
      loadedAt,
    };
  }
}
