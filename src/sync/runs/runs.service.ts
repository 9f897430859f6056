import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../../platform/access/scope.js';
import { DAY, later } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy } from '../../platform/http/pagination.js';
import { found } from '../../platform/http/problem.js';
import { Housekeeping } from '../../platform/jobs/housekeeping.js';
import { type RunDto, type RunsQuery, toRunDto } from './run.dto.js';

@Injectable()
export class RunsService {
  constructor(
    private readonly db: Database,
    { env }: Settings,
    housekeeping: Housekeeping,
  ) {
    housekeeping.register('sync runs', (now) =>
      this.deleteBefore(later(now, -env.COPPER_RUN_RETENTION_DAYS * DAY)),
    );
  }

  async list(scope: SiteScope, query: RunsQuery): Promise<Page<RunDto>> {
    const where = { ...siteKey(scope), status: { in: query.status }, changed: query.changed };
    const runs = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.syncRun.findMany({ ...page, where: { ...page.where, ...where } }),
    );
    return mapPage(runs, toRunDto);
  }

  async get(scope: SiteScope, id: string): Promise<RunDto> {
    return toRunDto(found(await this.db.syncRun.findFirst({ where: { ...siteKey(scope), id } }), 'run'));
  }

  /** A site's latest run stays, so that a paused site still shows what last happened. */
  private deleteBefore(cutoff: Date): Promise<number> {
    return this.db.$executeRaw`
      DELETE FROM sync_runs WHERE (team_id, site_id, id) IN (
        SELECT team_id, site_id, id FROM sync_runs old
        WHERE started_at < ${cutoff} AND EXISTS (
          SELECT FROM sync_runs newer WHERE (newer.team_id, newer.site_id) = (old.team_id, old.site_id) AND newer.id > old.id
        )
        LIMIT 10000
      )`;
  }
}
