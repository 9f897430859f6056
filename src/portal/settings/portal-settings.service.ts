import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { asJson, advisoryLock, siteKey } from '../../platform/database/sql.js';
import { AuditEvent, changedFields } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { conflict, invalidField } from '../../platform/http/problem.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { VisibilityRequested } from '../../roadmap/items/public-visibility.js';
import { lockSite } from '../../sites/sites.store.js';
import { hidingBy, toStatus, toStoredStatus, type WhyHidden } from '../core/hiding.js';
import { pagePath } from '../core/portal-state.service.js';
import { checkItemsOfSite } from '../core/site-item.js';
import type { MilestoneDto, PortalDto, SavePortalDto } from './portal-settings.dto.js';

const DEFAULT_COLOR = '#a84a18';

const distinct = <Entry>(entries: Entry[]) => [...new Set(entries)];

@Injectable()
export class PortalSettingsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly publicUrl: PublicUrlService,
  ) {
    events.on(VisibilityRequested, async (tx, request) => {
      const portal = await this.get(request.site, tx);
      const whyHidden = hidingBy(portal);
      request.isPortalEnabled = portal.enabled;
      request.isVisible = (item) => !whyHidden(item);
    });
  }

  async get(site: SiteRef, db: Tx = this.db): Promise<PortalDto> {
    const row = await db.portal.findUnique({ where: { teamId_siteId: siteKey(site) } });
    return {
      enabled: row?.enabled ?? false,
      slug: row?.slug ?? null,
      url: row?.slug ? this.publicUrl.of(pagePath(row.slug)) : null,
      name: row?.name ?? null,
      color: row?.color ?? DEFAULT_COLOR,
      hiddenItemIds: row?.hiddenItemIds ?? [],
      hiddenStatuses: row?.hiddenStatuses.map(toStatus) ?? [],
      hiddenTags: row?.hiddenTags ?? [],
      milestones: (row?.milestones ?? []) as unknown as MilestoneDto[],
      version: row?.version ?? 0,
    };
  }

  async hiding(site: SiteRef, db: Tx = this.db): Promise<WhyHidden> {
    return hidingBy(await this.get(site, db));
  }

  save(scope: SiteScope, input: SavePortalDto, checkVersion: VersionCheck): Promise<PortalDto> {
    return this.db.teamTransaction(scope, async (tx) => {
      await lockSite(tx, scope);
      const before = await this.get(scope, tx);
      checkVersion(before.version);
      const milestones = input.milestones?.map(({ phase, name }) => ({ phase, name })) ?? before.milestones;
      const changes = changedFields(before, { ...input, milestones });
      if (Object.keys(changes).length === 0) return before;

      const after = { ...before, ...input, milestones };
      if (after.enabled && !after.slug)
        throw invalidField('slug', 'slug is required while the portal is enabled');
      if (distinct(milestones.map(({ phase }) => phase)).length < milestones.length)
        throw invalidField('milestones', 'milestones must name each phase only once');
      await checkItemsOfSite(tx, scope, ...(input.hiddenItemIds ?? []));
      if (after.slug && changes.slug) await this.claimSlug(tx, after.slug);

      await this.write(tx, scope, after);
      await this.events.publish(tx, new AuditEvent(scope, 'portal.updated', scope.siteId, { changes }));
      return this.get(scope, tx);
    });
  }

  private async claimSlug(tx: Tx, slug: string): Promise<void> {
    await advisoryLock(tx, `portal:${slug}`);
    if ((await tx.portal.count({ where: { slug } })) > 0)
      throw conflict('slug_taken', `Another portal has the slug "${slug}". Choose another.`);
  }

  private async write(tx: Tx, site: SiteRef, portal: PortalDto): Promise<void> {
    const { enabled, slug, name, color } = portal;
    const data = {
      ...{ enabled, slug, name, color },
      hiddenItemIds: distinct(portal.hiddenItemIds),
      hiddenStatuses: distinct(portal.hiddenStatuses).map(toStoredStatus),
      hiddenTags: distinct(portal.hiddenTags),
      milestones: asJson(portal.milestones),
      version: portal.version + 1,
      updatedAt: this.clock.now(),
    };
    await tx.portal.upsert({
      where: { teamId_siteId: siteKey(site) },
      create: { ...siteKey(site), ...data, createdAt: data.updatedAt },
      update: data,
    });
  }
}
