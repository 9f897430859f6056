import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Scope, SITE_PATH } from '../platform/access/access.js';
import type { SiteScope } from '../platform/access/scope.js';
import { ApiReturns, IdParam } from '../platform/http/operation.js';
import { type Page, PageQuery } from '../platform/http/pagination.js';
import { SnapshotDto, SnapshotSummaryDto } from './snapshot.dto.js';
import { SnapshotsService } from './snapshots.service.js';

@ApiTags('Snapshots')
@Controller(`${SITE_PATH}/snapshots`)
export class SnapshotsController {
  constructor(private readonly snapshots: SnapshotsService) {}

  @Get()
  @Access('sync:read')
  @ApiReturns.page(SnapshotSummaryDto, 'List snapshots, newest first, without their content')
  list(@Scope() scope: SiteScope, @Query() query: PageQuery): Promise<Page<SnapshotSummaryDto>> {
    return this.snapshots.list(scope, query);
  }

  @Get('latest')
  @Access('sync:read')
  @ApiReturns.one(SnapshotDto, 'Read the latest snapshot, stale or not')
  latest(@Scope() scope: SiteScope): Promise<SnapshotDto> {
    return this.snapshots.get(scope);
  }

  @Get(':id')
  @Access('sync:read')
  @ApiReturns.one(SnapshotDto, 'Read a snapshot')
  get(@Scope() scope: SiteScope, @IdParam('snapshot') id: string): Promise<SnapshotDto> {
    return this.snapshots.get(scope, id);
  }
}
