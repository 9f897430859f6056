import { Get, Query, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { ComponentChildren } from 'preact';
import { Access } from '../../platform/access/access.js';
import { translatorOf } from '../../platform/html/request-language.js';
import { networkOf, RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { CachedResponse } from '../core/cached-response.js';
import { PortalCache } from '../core/portal-cache.js';
import type { PortalState } from '../core/portal-state.service.js';
import { PagesController } from '../pages/layout/page-routes.js';
import { teamPagePath } from './team-portal-settings.service.js';
import { TeamPortalService } from './team-portal.service.js';
import {
  TEAM_SECTIONS,
  TeamBoard,
  TeamChangelog,
  teamDocument,
  TeamPageQuery,
  type TeamSection,
} from './team-views.js';
@PagesController()
export class TeamPagesController {
  constructor(
    private readonly limits: RateLimitService,
    private readonly cache: PortalCache,
    private readonly teams: TeamPortalService,
  ) {}

  @Get(teamPagePath(':slug'))
  @Access('public')
  roadmap(@Req() request: FastifyRequest, @Query() query: TeamPageQuery): Promise<CachedResponse> {
    return this.show(request, 'roadmap', query, async (path, portals) => (
      <TeamBoard path={path} query={query} all={await this.teams.items(portals)} />
    ));
  }

  @Get(teamPagePath(':slug') + TEAM_SECTIONS.changelog)
  @Access('public')
  changelog(@Req() request: FastifyRequest, @Query() query: TeamPageQuery): Promise<CachedResponse> {
    return this.show(request, 'changelog', query, async (path, portals) => (
      <TeamChangelog path={path} query={query} all={await this.teams.entries(portals)} />
    ));
  }

  private async show(
    request: FastifyRequest,
    section: TeamSection,
    query: TeamPageQuery,
    load: (path: string, portals: PortalState[]) => Promise<ComponentChildren>,
  ): Promise<CachedResponse> {
    const { slug } = request.params as { slug: string };
    await this.limits.consume('portalReadsByIp', `${teamPagePath(slug)}:${networkOf(request.ip)}`);
    const team = await this.teams.bySlug(slug);
    const t = translatorOf(request);
    const portals = team.portals.filter((portal) => !query.site || portal.slug === query.site);
    return this.cache.get(JSON.stringify([team.teamId, section, t.language, query]), team.revision, {
      load: async (outdated) =>
        CachedResponse.of(
          teamDocument(t, team, section, query, await load(team.path + TEAM_SECTIONS[section], portals)),
          'shared',
          outdated,
        ),
      bytesOf: ({ body }) => 2 * body.length,
    });
  }
}
