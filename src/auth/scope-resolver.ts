import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { type Permission, roleAllows } from '../platform/access/permissions.js';
import { byIdOrSlug } from '../platform/access/reference.js';
import type { Caller, TeamScope } from '../platform/access/scope.js';
import { Database } from '../platform/database/database.js';
import { forbidden, found } from '../platform/http/problem.js';

/** Turns a route's `:team` and `:site` into a scope. What the caller may not see does not exist. */
@Injectable()
export class ScopeResolver {
  constructor(private readonly db: Database) {}

  async resolve(request: FastifyRequest, caller: Caller, permission: Permission): Promise<TeamScope> {
    const { team = '', site } = request.params as { team?: string; site?: string };
    const where = { userId: caller.id, team: byIdOrSlug(team) };
    const { teamId, role } = found(await this.db.membership.findFirst({ where }), 'team');
    const siteId = site === undefined ? undefined : await this.findSite(teamId, site);
    if (!roleAllows(role, permission)) {
      throw forbidden(
        `This needs ${permission}, which the role ${role} does not have.`,
        'missing_permission',
      );
    }
    return {
      teamId,
      siteId,
      role,
      actor: { type: caller.type, id: caller.id },
      requestId: request.id,
      ip: request.ip,
    };
  }

  private async findSite(teamId: string, reference: string): Promise<string> {
    const site = await this.db.site.findFirst({
      where: { teamId, ...byIdOrSlug(reference) },
      select: { id: true },
    });
    return found(site, 'site').id;
  }
}
