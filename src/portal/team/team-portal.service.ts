import { Injectable } from '@nestjs/common';
import { SLUG } from '../../platform/access/reference.js';
import { mapInSlices } from '../../platform/concurrency/time-slices.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { notFound } from '../../platform/http/problem.js';
import { PublicChangelogService } from '../changelog/public-changelog.service.js';
import type { EntrySummary } from '../changelog/public-entry.dto.js';
import { type PortalState, PortalStateService } from '../core/portal-state.service.js';
import { type PublicItem, VisibleItemsService } from '../core/visible-items.service.js';
import { teamPagePath } from './team-portal-settings.service.js';

export interface TeamPortalState {
  teamId: string;
  name: string;
  color: string;
  path: string;
  /** Only those that anyone may see. */
  portals: PortalState[];
  /** Changes whenever what the page shows does. */
  revision: string;
}

export interface OfPortal<Entry> {
  portal: PortalState;
  entry: Entry;
}

/** What a team's public page shows. It has only what each site's own portal shows to everyone. */
@Injectable()
export class TeamPortalService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly portals: PortalStateService,
    private readonly visibleItems: VisibleItemsService,
    private readonly changelog: PublicChangelogService,
  ) {}

  async bySlug(slug: string): Promise<TeamPortalState> {
    const row =
      SLUG.test(slug) &&
      (await this.db.teamPortal.findFirst({ where: { slug, enabled: true }, include: { team: true } }));
    if (!row) throw notFound('page');
    const { teamId, siteIds, color } = row;
    const slugs = await this.db.portal.findMany({
      where: { teamId, siteId: { in: siteIds }, enabled: true, access: 'public' },
      select: { siteId: true, slug: true },
    });
    const portals: PortalState[] = [];
    for (const siteId of siteIds) {
      const portal = await this.portals.findBySlug(slugs.find((each) => each.siteId === siteId)?.slug ?? '');
      // The slug may have passed to another site since its state was cached.
      if (portal?.siteId === siteId) portals.push(portal);
    }
    const revision = [
      row.version,
      row.team.version,
      ...portals.map((portal) => `${portal.siteId} ${portal.revision}`),
    ].join();
    return {
      teamId,
      name: row.name ?? row.team.name,
      color,
      path: this.settings.basePath + teamPagePath(slug),
      portals,
      revision,
    };
  }

  /** The last changed first. */
  async items(portals: PortalState[]): Promise<Array<OfPortal<PublicItem>>> {
    return this.merged(
      portals,
      async (portal) => (await this.visibleItems.of(portal)).values(),
      ({ updatedAt }) => updatedAt,
    );
  }

  /** The newest first. */
  entries(portals: PortalState[]): Promise<Array<OfPortal<EntrySummary>>> {
    return this.merged(
      portals,
      (portal) => this.changelog.list(portal),
      ({ published_at }) => published_at,
    );
  }

  /** One site is sorted in at a time, which holds the event loop for less long than one sort of all. */
  private async merged<Entry>(
    portals: PortalState[],
    load: (portal: PortalState) => Promise<Iterable<Entry>>,
    timeOf: (entry: Entry) => Date,
  ): Promise<Array<OfPortal<Entry>>> {
    let all: Array<OfPortal<Entry> & { time: number }> = [];
    for (const portal of portals) {
      const entries = await mapInSlices(await load(portal), (entry) => ({
        portal,
        entry,
        time: timeOf(entry).getTime(),
      }));
      all = all.concat(entries).sort((a, b) => b.time - a.time);
    }
    return all;
  }
}
