import { Injectable } from '@nestjs/common';
import { isAtLeast, type Role } from '../../platform/access/roles.js';
import type { Actor, Origin, TeamScope } from '../../platform/access/scope.js';
import { Database, Prisma, type Tx } from '../../platform/database/database.js';
import { AuditEvent } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { mapPage, type Page, pageBy, type PageQuery, POSITION } from '../../platform/http/pagination.js';
import { conflict, forbidden, orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { MemberRemoved, TeamTakenOver } from '../team-events.js';
import { lockTeam } from '../teams.store.js';
import { deleteTeam } from '../teams.service.js';
import { type MemberDto, toMemberDto } from './member.dto.js';
import { Clock } from '../../platform/clock.js';
import { CopiesService } from '../../platform/copies/copies.service.js';
import { accountTie } from '../../platform/copies/ties.js';
import { ACTIVE_MEMBER } from './active-member.js';

const keyOf = (teamId: string, userId: string) => ({ teamId_userId: { teamId, userId } });

/** Nobody gives, or takes away, a role above their own. */
export function checkMayHandle({ role }: Pick<TeamScope, 'role'>, other: Role): void {
  if (!role || !isAtLeast(role, other))
    throw forbidden(`Only an ${other} can give or take the role ${other}.`, 'missing_permission');
}

@Injectable()
export class MembersService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
    private readonly clock: Clock,
    private readonly copies: CopiesService,
  ) {}

  async list({ teamId }: TeamScope, query: PageQuery): Promise<Page<MemberDto>> {
    const members = await pageBy(['userId', 'asc', POSITION.id], query, (page) =>
      this.db.membership.findMany({ ...page, where: { ...page.where, teamId }, include: { user: true } }),
    );
    return mapPage(members, toMemberDto);
  }

  async get({ teamId }: TeamScope, userId: string, db: Tx = this.db): Promise<MemberDto> {
    return toMemberDto(
      orNotFound(
        await db.membership.findUnique({ where: keyOf(teamId, userId), include: { user: true } }),
        'member',
      ),
    );
  }

  changeRole(scope: TeamScope, userId: string, role: Role, checkVersion: VersionCheck): Promise<MemberDto> {
    return this.db.transaction(async (tx) => {
      const { teamId } = scope;
      const before = await this.lock(tx, scope, userId, checkVersion);
      checkMayHandle(scope, role);
      if (role === before.role) return before;
      await this.checkAnOwnerRemains(tx, teamId, userId);

      // A demoted member's pending invitations are withdrawn if they offer a role that the member may no longer give.
      const beyondThem = isAtLeast(role, 'admin') ? { role: 'owner' as const } : {};
      if (role !== 'owner')
        await tx.invitation.deleteMany({ where: { teamId, invitedById: userId, ...beyondThem } });
      await this.events.publish(
        tx,
        new AuditEvent(scope, 'member.updated', userId, {
          changes: { role: { from: before.role, to: role } },
        }),
      );
      const data = { role, version: { increment: 1 } };
      return toMemberDto(
        await tx.membership.update({ where: keyOf(teamId, userId), data, include: { user: true } }),
      );
    });
  }

  remove(scope: TeamScope, userId: string, checkVersion: VersionCheck): Promise<void> {
    return this.db.transaction(async (tx) => {
      await this.lock(tx, scope, userId, checkVersion);
      await this.removeMember(tx, scope, userId);
    });
  }

  /** Gives a suspended member their access back. */
  confirm(scope: TeamScope, userId: string, checkVersion: VersionCheck): Promise<MemberDto> {
    return this.db.transaction(async (tx) => {
      const before = await this.lock(tx, scope, userId, checkVersion);
      if (!before.suspended) return before;
      await this.events.publish(tx, new AuditEvent(scope, 'member.confirmed', userId));
      await tx.membership.update({
        where: keyOf(scope.teamId, userId),
        data: { suspendedAt: null, version: { increment: 1 } },
      });
      return this.get(scope, userId, tx);
    });
  }

  /**
   * Separates an account whose address has just been proved from whoever shares a team with it. In a team that it owns,
   * the others are suspended. In any other team it is suspended itself, so that a takeover never gains a team.
   */
  async suspendAfterTakeover(tx: Tx, userId: string, by: Origin & { actor: Actor }): Promise<void> {
    await tx.invitation.deleteMany({ where: { invitedById: userId } });
    for (const { teamId } of await tx.membership.findMany({
      where: { userId },
      orderBy: { teamId: 'asc' },
    })) {
      await lockTeam(tx, teamId);
      const scope = { ...by, teamId };
      const isOwner =
        (await tx.membership.count({ where: { teamId, userId, role: 'owner', ...ACTIVE_MEMBER } })) > 0;
      await this.suspend(tx, scope, isOwner ? { not: userId } : { equals: userId });
      if (!isOwner) continue;
      await tx.invitation.deleteMany({ where: { teamId } });
      await this.events.publish(tx, new TeamTakenOver(scope));
    }
  }

  private async suspend(tx: Tx, scope: Omit<TeamScope, 'role'>, userId: Prisma.UuidFilter): Promise<void> {
    const members = await tx.membership.updateManyAndReturn({
      where: { teamId: scope.teamId, userId, ...ACTIVE_MEMBER },
      data: { suspendedAt: this.clock.now(), version: { increment: 1 } },
      include: { user: true },
    });
    for (const { user } of members) {
      this.copies.withdraw(tx, scope, [accountTie(user.email)]);
      await this.events.publish(tx, new AuditEvent(scope, 'member.suspended', user.id));
    }
  }

  /** For an account that is being deleted: its teams go with it where it is their only member. */
  async leaveAll(tx: Tx, userId: string, origin: Origin): Promise<void> {
    for (const { teamId } of await tx.membership.findMany({
      where: { userId },
      orderBy: { teamId: 'asc' },
    })) {
      await lockTeam(tx, teamId);
      if ((await tx.membership.count({ where: { teamId } })) === 1) await deleteTeam(tx, teamId);
      else await this.removeMember(tx, { ...origin, teamId, actor: { type: 'user', id: userId } }, userId);
    }
  }

  private async lock(
    tx: Tx,
    scope: TeamScope,
    userId: string,
    checkVersion: VersionCheck,
  ): Promise<MemberDto> {
    await lockTeam(tx, scope.teamId);
    const member = await this.get(scope, userId, tx);
    checkVersion(member.version);
    checkMayHandle(scope, member.role);
    return member;
  }

  private async removeMember(tx: Tx, scope: Omit<TeamScope, 'role'>, userId: string): Promise<void> {
    await this.checkAnOwnerRemains(tx, scope.teamId, userId);
    const { role, user } = await tx.membership.delete({
      where: keyOf(scope.teamId, userId),
      include: { user: true },
    });
    this.copies.withdraw(tx, scope, [accountTie(user.email)]);
    await this.events.publish(tx, new AuditEvent(scope, 'member.removed', userId, { role }));
    await this.events.publish(tx, new MemberRemoved(scope, userId));
  }

  private async checkAnOwnerRemains(tx: Tx, teamId: string, withoutUserId: string): Promise<void> {
    if (
      (await tx.membership.count({
        where: { teamId, role: 'owner', userId: { not: withoutUserId }, ...ACTIVE_MEMBER },
      })) > 0
    )
      return;
    const { name } = await tx.team.findUniqueOrThrow({ where: { id: teamId } });
    throw conflict(
      'last_owner',
      `"${name}" would have no owner. Make another member its owner first, or delete the team.`,
    );
  }
}
