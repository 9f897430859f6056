import { Body, Controller, Post } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../../platform/access/access.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { ApiReturns } from '../../platform/http/operation.js';
import { RateLimit } from '../../platform/limits/rate-limit.service.js';
import { SendSnapshotDto, SentSnapshotDto } from './roadmap-snapshot.dto.js';
import { RoadmapSnapshotsService } from './roadmap-snapshots.service.js';

@ApiTags('Roadmap')
@Controller(SITE_PATH)
export class RoadmapSnapshotsController {
  constructor(private readonly snapshots: RoadmapSnapshotsService) {}

  @Post('roadmap-snapshots')
  @Access('roadmap:write')
  @RateLimit('roadmapSnapshotsByTeam')
  @ApiReturns.one(SentSnapshotDto, 'Send the items of one status, or the whole roadmap, to webhooks')
  @ApiBody({ type: SendSnapshotDto, required: false })
  send(@Scope() scope: SiteScope, @Body() input: SendSnapshotDto): Promise<SentSnapshotDto> {
    return this.snapshots.send(scope, input);
  }
}
