import { Injectable } from '@nestjs/common';
import { DEFAULT_COLOR } from '../../format/values/color.js';
import type { TeamScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { advisoryLock } from '../../platform/database/sql.js';
import { AuditEvent, changedFields } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { conflict, forbidden, invalidField, notFound } from '../../platform/http/problem.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import type { SaveTeamPortalDto, TeamPortalDto } from './team-portal.dto.js';
import { SiteDeleted } from '../../sites/sites.service.js';

export const teamPagePath = (slug: string): string => `/t/${slug}`;

@Injectable()
export class TeamPortalSettingsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly publicUrl: PublicUrlService,
  ) {
    events.on(SiteDeleted, async (tx, { site: { teamId, siteId } }) => {
      const portal = await tx.teamPortal.findFirst({ where: { teamId, siteIds: { has: siteId } } });
      if (portal)
        await tx.teamPortal.update({
          where: { teamId },
          data: { siteIds: portal.siteIds.filter((id) => id !== siteId) },
        });
    });
  }

  async get({ teamId, siteId }: TeamScope, db: Tx = this.db): Promise<TeamPortalDto> {
    if (siteId) throw forbidden("A key for one site cannot reach the team's page.", 'missing_permission');
    const row = await db.teamPortal.findUnique({ where: { teamId } });
    const existing = await findSiteIds(db, teamId, row?.siteIds ?? []);
    return {
      enabled: row?.enabled ?? false,
      slug: row?.slug ?? null,
      url: row?.slug ? this.publicUrl.of(teamPagePath(row.slug)) : null,
      name: row?.name ?? null,
      color: row?.color ?? DEFAULT_COLOR,
      siteIds: row?.siteIds.filter((id) => existing.includes(id)) ?? [],
      version: row?.version ?? 0,
    };
  }

  save(scope: TeamScope, input: SaveTeamPortalDto, checkVersion: VersionCheck): Promise<TeamPortalDto> {
    const { teamId } = scope;
    return this.db.teamTransaction(scope, async (tx) => {
      await advisoryLock(tx, `team portal:${teamId}`);
      const before = await this.get(scope, tx);
      checkVersion(before.version);
      const changes = changedFields(before, input);
      if (Object.keys(changes).length === 0) return before;

      const { url, version, ...after } = { ...before, ...input };
      const siteIds = [...new Set(after.siteIds)];
      if ((await findSiteIds(tx, teamId, siteIds)).length < siteIds.length) throw notFound('site');
      if (after.enabled && !after.slug)
        throw invalidField('slug', 'slug is required while the page is enabled');
      if (after.slug && changes.slug && (await tx.teamPortal.count({ where: { slug: after.slug } })) > 0)
        throw conflict('slug_taken', `Another team's page has the slug "${after.slug}". Choose another.`);

      const data = { ...after, siteIds, version: version + 1, updatedAt: this.clock.now() };
      await tx.teamPortal.upsert({ where: { teamId }, create: { teamId, ...data }, update: data });
      await this.events.publish(tx, new AuditEvent(scope, 'team_portal.updated', teamId, { changes }));
      return this.get(scope, tx);
    });
  }
}

async function findSiteIds(db: Tx, teamId: string, ids: string[]): Promise<string[]> {
  return (await db.site.findMany({ where: { teamId, id: { in: ids } }, select: { id: true } })).map(
    ({ id }) => id,
  );
}
