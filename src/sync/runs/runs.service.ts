import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { DAY, addMs } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { limitBySize, NEWEST_FIRST, type Page, pageBy } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import type { RunDto, RunsQuery } from './run.dto.js';
import { deleteRunsBefore, deleteUnusedReports, estimateRunSizes, withReports } from './runs.store.js';

@Injectable()
export class RunsService {
  constructor(
    private readonly db: Database,
    { env }: Settings,
    cleanup: CleanupService,
  ) {
    cleanup.register('sync runs', (now) =>
      deleteRunsBefore(db, addMs(now, -env.COPPER_RUN_RETENTION_DAYS * DAY)),
    );
    cleanup.register('sync reports', () => deleteUnusedReports(db));
  }

  async list(scope: SiteScope, query: RunsQuery): Promise<Page<RunDto>> {
    const where = { ...siteKey(scope), status: { in: query.status }, changed: query.changed };
    const next = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.syncRun.findMany({ ...page, where: { ...page.where, ...where }, select: { id: true } }),
    );
    const limit = limitBySize(
      await estimateRunSizes(
        this.db,
        scope,
        next.data.map(({ id }) => id),
      ),
      query.limit,
    );
    const runs = await pageBy(NEWEST_FIRST, { ...query, limit }, (page) =>
      this.db.syncRun.findMany({ ...page, where: { ...page.where, ...where } }),
    );
    return { ...runs, data: await withReports(this.db, scope, runs.data) };
  }

  async get(scope: SiteScope, id: string): Promise<RunDto> {
    const runs = await this.db.syncRun.findMany({ where: { ...siteKey(scope), id } });
    const [run] = await withReports(this.db, scope, runs);
    return orNotFound(run, 'run');
  }
}
