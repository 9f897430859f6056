import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { slugFromName } from '../platform/access/reference.js';
import type { Origin, TeamScope } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { Settings } from '../platform/config/settings.js';
import { Database, type Tx } from '../platform/database/database.js';
import { advisoryLock } from '../platform/database/sql.js';
import { AuditEvent, changedFields } from '../platform/events/audit-event.js';
import { EventBus } from '../platform/events/event-bus.js';
import { mapPage, type Page, pageBy, type PageQuery, POSITION } from '../platform/http/pagination.js';
import { conflict, forbidden } from '../platform/http/problem.js';
import type { VersionCheck } from '../platform/http/versioning.js';
import { QuotaService } from '../platform/limits/quota.service.js';
import { QUOTA_NAMES } from '../platform/limits/quotas.js';
import { AppLogger } from '../platform/logger.js';
import { lockTeam } from './teams.store.js';
import { type TeamDto, toTeamDto, type UpdateTeamDto, type UsageDto } from './team.dto.js';
import { TABLES } from '../platform/features/declarations.js';
import { ACTIVE_MEMBER } from './members/active-member.js';

@Injectable()
export class TeamsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly events: EventBus,
    private readonly quotas: QuotaService,
    private readonly log: AppLogger,
  ) {}

  create(ownerId: string, name: string, origin: Origin): Promise<TeamDto> {
    return this.db.transaction(async (tx) => {
      await this.checkTeamsOwned(tx, ownerId);
      const wanted = slugFromName(name, 'team');
      // Random, because a counter would tell strangers how many teams share a name.
      const slug = (await this.isSlugTaken(tx, wanted))
        ? `${wanted}-${randomBytes(4).toString('hex')}`
        : wanted;
      const createdAt = this.clock.now();
      const memberships = { create: { userId: ownerId, role: 'owner' as const, createdAt } };
      const team = await tx.team.create({ data: { slug, name, createdAt, memberships } });
      const scope = { ...origin, teamId: team.id, actor: { type: 'user', id: ownerId } as const };
      await this.events.publish(tx, new AuditEvent(scope, 'team.created', team.id, { name, slug }));
      return toTeamDto(team, 'owner');
    });
  }

  async allOf(userId: string, db: Tx = this.db): Promise<TeamDto[]> {
    const memberships = await db.membership.findMany({
      where: { userId, ...ACTIVE_MEMBER },
      include: { team: true },
      orderBy: { teamId: 'asc' },
    });
    return memberships.map(({ team, role }) => toTeamDto(team, role));
  }

  async list(userId: string, query: PageQuery): Promise<Page<TeamDto>> {
    const memberships = await pageBy(['teamId', 'asc', POSITION.id], query, (page) =>
      this.db.membership.findMany({
        ...page,
        where: { ...page.where, userId, ...ACTIVE_MEMBER },
        include: { team: true },
      }),
    );
    return mapPage(memberships, ({ team, role }) => toTeamDto(team, role));
  }

  async get({ teamId, role }: Pick<TeamScope, 'teamId' | 'role'>, db: Tx = this.db): Promise<TeamDto> {
    return toTeamDto(await db.team.findUniqueOrThrow({ where: { id: teamId } }), role);
  }

  async usage({ teamId }: TeamScope): Promise<UsageDto> {
    const usage: UsageDto = {};
    for (const quota of QUOTA_NAMES) usage[quota] = await this.quotas.usage(this.db, teamId, quota);
    return usage;
  }

  update(
    scope: TeamScope,
    { name, slug, requiresTwoFactor }: UpdateTeamDto,
    checkVersion: VersionCheck,
  ): Promise<TeamDto> {
    return this.db.transaction(async (tx) => {
      const before = await this.lock(tx, scope, checkVersion);
      const changes = changedFields(before, { name, slug, requiresTwoFactor });
      if (Object.keys(changes).length === 0) return before;
      if (slug && changes.slug && (await this.isSlugTaken(tx, slug)))
        throw conflict('slug_taken', `The slug "${slug}" is taken.`);

      if (
        requiresTwoFactor &&
        (await tx.user.count({ where: { id: scope.actor.id, twoFactorEnabledAt: null } })) > 0
      )
        throw conflict('two_factor_off', 'Turn on two-factor authentication for your own account first.');
      await this.events.publish(tx, new AuditEvent(scope, 'team.updated', scope.teamId, { changes }));
      const team = await tx.team.update({
        where: { id: scope.teamId },
        data: { name, slug, requiresTwoFactor, version: { increment: 1 } },
      });
      return toTeamDto(team, scope.role);
    });
  }

  async delete(scope: TeamScope, checkVersion: VersionCheck): Promise<void> {
    await this.db.transaction(async (tx) => {
      await this.lock(tx, scope, checkVersion);
      await deleteTeam(tx, scope.teamId);
    });
    // This is logged because the team's audit log has been deleted with it.
    this.log.info(
      { requestId: scope.requestId, teamId: scope.teamId, userId: scope.actor.id },
      'deleted a team',
    );
  }

  private async lock(tx: Tx, scope: TeamScope, checkVersion: VersionCheck): Promise<TeamDto> {
    await lockTeam(tx, scope.teamId);
    const team = await this.get(scope, tx);
    checkVersion(team.version);
    return team;
  }

  private async isSlugTaken(tx: Tx, slug: string): Promise<boolean> {
    await advisoryLock(tx, `team-slug:${slug}`);
    return (await tx.team.count({ where: { slug } })) > 0;
  }

  /** Without this limit, a user could get around every other quota by creating more teams. */
  private async checkTeamsOwned(tx: Tx, userId: string): Promise<void> {
    await advisoryLock(tx, `quota:teams:${userId}`);
    const limit = this.settings.env.COPPER_QUOTA_TEAMS;
    if ((await tx.membership.count({ where: { userId, role: 'owner' } })) < limit) return;
    throw forbidden(
      `An account may own ${limit} teams. Delete one, or ask the operator for more.`,
      'quota_exceeded',
    );
  }
}

/** Sites are deleted first. Writers lock a site and then the team's row, so the opposite order could deadlock. */
export async function deleteTeam(tx: Tx, teamId: string): Promise<void> {
  await tx.site.deleteMany({ where: { teamId } });
  await tx.team.delete({ where: { id: teamId } });
  for (const { erasure } of Object.values(TABLES))
    if (typeof erasure.team === 'function') await erasure.team(tx, teamId);
}
