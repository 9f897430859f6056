import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { IntegrationChangesDto } from '../integrations/integration.dto.js';
import { Access, Scope, SITE_PATH } from '../platform/access/access.js';
import type { SiteScope } from '../platform/access/scope.js';
import { ApiReturns, IdParam } from '../platform/http/operation.js';
import type { Page } from '../platform/http/pagination.js';
import { RateLimit } from '../platform/limits/rate-limit.service.js';
import { ConnectionTestService } from './connection-test.service.js';
import { HeldItemsService, RemovalDto } from './held-items.service.js';
import { ReportDto, RunDto, RunsQuery } from './runs/run.dto.js';
import { RunsService } from './runs/runs.service.js';
import { SyncNowService } from './sync-now.service.js';

@ApiTags('Sync')
@Controller(SITE_PATH)
export class SyncController {
  constructor(
    private readonly syncNow: SyncNowService,
    private readonly connections: ConnectionTestService,
    private readonly heldItems: HeldItemsService,
    private readonly runs: RunsService,
  ) {}

  @Post('sync')
  @Access('sync:write')
  @RateLimit('syncsByTeam')
  @ApiReturns.one(RunDto, 'Sync now, and give the finished run, also when it failed')
  sync(@Scope() scope: SiteScope): Promise<RunDto> {
    return this.syncNow.sync(scope);
  }

  @Post('integration/test')
  @Access('integrations:write')
  @RateLimit('syncsByTeam')
  @ApiReturns.one(ReportDto, 'Try settings, saved or not, and store nothing')
  @ApiBody({ type: IntegrationChangesDto, required: false })
  test(@Scope() scope: SiteScope, @Body() input: IntegrationChangesDto): Promise<ReportDto> {
    return this.connections.test(scope, input);
  }

  @Post('sync/confirm-removal')
  @Access('integrations:write')
  @ApiReturns.one(
    RemovalDto,
    'Remove the items that are held under module_missing, or confirm that a sync removed them all',
  )
  confirmRemoval(@Scope() scope: SiteScope): Promise<RemovalDto> {
    return this.heldItems.confirmRemoval(scope);
  }

  @Get('sync-runs')
  @Access('sync:read')
  @ApiReturns.page(RunDto, 'List runs, newest first')
  listRuns(@Scope() scope: SiteScope, @Query() query: RunsQuery): Promise<Page<RunDto>> {
    return this.runs.list(scope, query);
  }

  @Get('sync-runs/:id')
  @Access('sync:read')
  @ApiReturns.one(RunDto, 'Read a run')
  getRun(@Scope() scope: SiteScope, @IdParam('run') id: string): Promise<RunDto> {
    return this.runs.get(scope, id);
  }
}
