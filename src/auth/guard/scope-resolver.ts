import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { originOf } from '../../platform/access/access.js';
import { isOpenToKeys, roleAllows, scopesAllow, type Permission } from '../../platform/access/permissions.js';
import { byIdOrSlug, isUuid } from '../../platform/access/reference.js';
import type { Role } from '../../platform/access/roles.js';
import type { Caller, CallingKey, TeamScope } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { forbidden, invalidField, notFound, orNotFound } from '../../platform/http/problem.js';
import { findMembership } from './membership.store.js';

type TeamAccess = Pick<TeamScope, 'teamId' | 'role' | 'siteId' | 'key'>;

/**
 * Turns a route's `:team` and `:site` into a scope. A resource that the caller may not see answers 404 and not 403,
 * so that its existence stays hidden.
 */
@Injectable()
export class ScopeResolver {
  constructor(private readonly db: Database) {}

  async resolve(request: FastifyRequest, caller: Caller, permission: Permission): Promise<TeamScope> {
    const { team, site, project } = request.params as Record<string, string | undefined>;
    if (team !== undefined) return this.resolveInTeam(request, caller, permission, team, site);

    // OwlMetry's routes name no team. Their project is a site, which some of them leave to the key.
    const { project_id: asked } = request.query as Record<string, unknown>;
    const siteId = project ?? asked ?? (caller.type === 'api_key' ? caller.siteId : null);
    if (typeof siteId !== 'string')
      throw invalidField(
        'project_id',
        "Use an API key that is limited to one site, or give the site's id as project_id.",
      );
    const teams =
      caller.type === 'api_key' ? { id: caller.teamId } : { memberships: { some: { userId: caller.id } } };
    const found = isUuid(siteId)
      ? await this.db.site.findFirst({ where: { id: siteId, team: teams }, select: { teamId: true } })
      : null;
    return this.resolveInTeam(request, caller, permission, orNotFound(found, 'site').teamId, siteId);
  }

  async resolveInTeam(
    request: FastifyRequest,
    caller: Caller,
    permission: Permission,
    team: string,
    site: string | undefined,
  ): Promise<TeamScope> {
    const standing =
      caller.type === 'user' ? await this.asMember(caller.id, team, permission) : asKey(caller, team);
    const siteId = site === undefined ? standing.siteId : await this.findSite(standing, site);

    if (caller.type === 'api_key') checkScopes(caller, permission);
    checkRole(caller.type === 'user' ? standing.role : caller.roleLimit, permission);
    return { ...standing, siteId, actor: { type: caller.type, id: caller.id }, ...originOf(request) };
  }

  private async asMember(userId: string, team: string, permission: Permission): Promise<TeamAccess> {
    const { teamId, role, lacksTwoFactor } = orNotFound(await findMembership(this.db, userId, team), 'team');
    // Such a member may still see the team's name, and leave it.
    if (lacksTwoFactor && permission !== 'team:read') throw twoFactorSetupRequired();
    return { teamId, role };
  }

  private async findSite({ teamId, siteId }: TeamAccess, reference: string): Promise<string> {
    const where = { teamId, id: siteId, AND: byIdOrSlug(reference) };
    return orNotFound(await this.db.site.findFirst({ where, select: { id: true } }), 'site').id;
  }
}

export const twoFactorSetupRequired = () =>
  forbidden(
    'This team requires two-factor authentication. Turn it on in your account settings.',
    'two_factor_setup_required',
  );

function asKey(key: CallingKey, team: string): TeamAccess {
  const { teamId, teamSlug, siteId } = key;
  if (team !== teamSlug && team.toLowerCase() !== teamId) throw notFound('team');
  return { teamId, role: null, siteId: siteId ?? undefined, key };
}

function checkScopes({ scopes }: CallingKey, permission: Permission): void {
  if (scopesAllow(scopes, permission)) return;
  const detail = isOpenToKeys(permission)
    ? `This needs the scope ${permission}.`
    : 'This needs a session: an API key never manages keys, members or the team.';
  throw forbidden(detail, 'missing_permission');
}

function checkRole(role: Role | null, permission: Permission): void {
  if (role && !roleAllows(role, permission)) {
    throw forbidden(`This needs ${permission}, which the role ${role} does not have.`, 'missing_permission');
  }
}
