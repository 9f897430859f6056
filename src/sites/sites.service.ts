import { Injectable } from '@nestjs/common';
import { firstFreeSlug } from '../format/values/slug.js';
import { slugFromName } from '../platform/access/reference.js';
import type { SiteRef, SiteScope, TeamScope } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { Database, type Tx } from '../platform/database/database.js';
import { advisoryLock } from '../platform/database/sql.js';
import { AuditEvent, changedFields } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import { mapPage, type Page, pageBy, type PageQuery, POSITION } from '../platform/http/pagination.js';
import { conflict, forbidden, orNotFound } from '../platform/http/problem.js';
import type { VersionCheck } from '../platform/http/versioning.js';
import { QuotaService } from '../platform/limits/quota.service.js';
import { toSiteDto, WITH_HEALTH } from './site-health.js';
import { lockSite } from './sites.store.js';
import type { CreateSiteDto, SiteDto, UpdateSiteDto } from './site.dto.js';
import { CopiesService } from '../platform/copies/copies.service.js';

export class SiteDeleted {
  constructor(readonly site: SiteRef) {}
}

const keyOf = ({ teamId, siteId }: SiteScope) => ({ teamId_id: { teamId, id: siteId } });

@Injectable()
export class SitesService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly quotas: QuotaService,
    private readonly copies: CopiesService,
  ) {}

  async list({ teamId, siteId }: TeamScope, query: PageQuery): Promise<Page<SiteDto>> {
    const sites = await pageBy(['slug', 'asc', POSITION.text], query, (page) =>
      this.db.site.findMany({ ...page, where: { ...page.where, teamId, id: siteId }, include: WITH_HEALTH }),
    );
    return mapPage(sites, (site) => toSiteDto(site, this.clock.now()));
  }

  async get(scope: SiteScope, db: Tx = this.db): Promise<SiteDto> {
    return toSiteDto(
      orNotFound(await db.site.findUnique({ where: keyOf(scope), include: WITH_HEALTH }), 'site'),
      this.clock.now(),
    );
  }

  create(scope: TeamScope, { name, domain, slug: sentSlug }: CreateSiteDto): Promise<SiteDto> {
    return this.db.transaction(async (tx) => {
      const { teamId } = scope;
      if (scope.siteId) throw forbidden('A key for one site cannot add others.', 'missing_permission');
      await this.quotas.checkQuota(tx, teamId, 'sites');
      const wanted = sentSlug ?? slugFromName(name, 'site');
      const slug = await this.claimSlug(tx, teamId, wanted, { mayNumber: sentSlug === undefined });
      const now = this.clock.now();
      const site = await tx.site.create({
        data: { teamId, slug, name, domain, createdAt: now, updatedAt: now },
      });
      await this.events.publish(
        tx,
        new AuditEvent({ ...scope, siteId: site.id }, 'site.created', site.id, { name, slug }),
      );
      return toSiteDto({ ...site, integration: null }, now);
    });
  }

  update(
    scope: SiteScope,
    { name, slug, domain }: UpdateSiteDto,
    checkVersion: VersionCheck,
  ): Promise<SiteDto> {
    return this.db.teamTransaction(scope, async (tx) => {
      await lockSite(tx, scope);
      const before = await this.get(scope, tx);
      checkVersion(before.version);
      const changes = changedFields(before, { name, slug, domain });
      if (Object.keys(changes).length === 0) return before;

      if (slug && changes.slug) await this.claimSlug(tx, scope.teamId, slug, { mayNumber: false });
      const data = { name, slug, domain, version: { increment: 1 }, updatedAt: this.clock.now() };
      const site = await tx.site.update({ where: keyOf(scope), data, include: WITH_HEALTH });
      await this.events.publish(tx, new AuditEvent(scope, 'site.updated', site.id, { changes }));
      return toSiteDto(site, this.clock.now());
    });
  }

  delete(scope: SiteScope, checkVersion: VersionCheck): Promise<void> {
    return this.db.teamTransaction(scope, async (tx) => {
      await lockSite(tx, scope);
      const { id, name, slug, version } = await this.get(scope, tx);
      checkVersion(version);
      await tx.site.delete({ where: keyOf(scope) });
      this.copies.withdraw(tx, scope, [id]);
      await this.events.publish(tx, new SiteDeleted(scope));
      await this.events.publish(tx, new AuditEvent(scope, 'site.deleted', id, { name, slug }));
    });
  }

  private async claimSlug(
    tx: Tx,
    teamId: string,
    wanted: string,
    { mayNumber }: { mayNumber: boolean },
  ): Promise<string> {
    await advisoryLock(tx, `sites:${teamId}`);
    const similar = await tx.site.findMany({
      where: { teamId, slug: { startsWith: wanted } },
      select: { slug: true },
    });
    const slug = firstFreeSlug(wanted, new Set(similar.map((site) => site.slug)));
    if (slug !== wanted && !mayNumber)
      throw conflict('slug_taken', `Another site of this team has the slug "${wanted}".`);
    return slug;
  }
}
