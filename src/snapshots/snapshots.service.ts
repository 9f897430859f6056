import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../platform/access/scope.js';
import { Clock } from '../platform/clock.js';
import { Database } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';
import { mapPage, type Page, pageBy, type PageQuery, POSITION } from '../platform/http/pagination.js';
import { orNotFound } from '../platform/http/problem.js';
import { unpack } from './packing.js';
import { type SnapshotDto, type SnapshotSummaryDto, toSnapshotSummaryDto } from './snapshot.dto.js';

@Injectable()
export class SnapshotsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  async list(scope: SiteScope, query: PageQuery): Promise<Page<SnapshotSummaryDto>> {
    const snapshots = await pageBy(['number', 'desc', POSITION.number], query, (page) =>
      this.db.snapshot.findMany({
        ...page,
        where: { ...page.where, ...siteKey(scope) },
        omit: { packedModules: true },
      }),
    );
    return mapPage(snapshots, (row) => toSnapshotSummaryDto(row, this.clock.now()));
  }

  /** Without an id, the latest. */
  async get(scope: SiteScope, id?: string): Promise<SnapshotDto> {
    const where = { ...siteKey(scope), id };
    const row = orNotFound(
      await this.db.snapshot.findFirst({ where, orderBy: { number: 'desc' } }),
      'snapshot',
    );
    return { ...toSnapshotSummaryDto(row, this.clock.now()), modules: await unpack(row.packedModules) };
  }
}
