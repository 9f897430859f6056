import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { orNotFound } from '../../platform/http/problem.js';
import { UpstreamBoardDto } from './upstream.dto.js';
import { UpstreamService } from './upstream.service.js';

@ApiTags('Roadmap')
@Controller(SITE_PATH)
export class UpstreamController {
  constructor(private readonly upstream: UpstreamService) {}

  @Get('upstream')
  @Access('roadmap:read')
  @ApiReturns.one(
    UpstreamBoardDto,
    "Read the organization, statuses and roadmap columns of the site's Featurebase portal",
  )
  async get(@Scope() scope: SiteScope): Promise<UpstreamBoardDto> {
    return orNotFound(await this.upstream.find(scope), 'synced Featurebase portal');
  }
}
