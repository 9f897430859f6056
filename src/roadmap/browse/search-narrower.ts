import { Injectable } from '@nestjs/common';
import { Clock, MINUTE, SECOND } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { type DueWorkQueue, DueWorkService } from '../../platform/due-work/due-work.service.js';
import type { SiteFilter } from '../../sites/site-filter.js';
import { buildWords, findSitesToSearch, requestBuilds } from '../items/roadmap-index.store.js';

/** Words that more sites than this have are common, and a search for them soon fills its page. */
const MAX_SITES = 10;

/**
 * Lets a search skip the sites that lack one of its words. An index of the items' text would slow every sync down, so a
 * job lists a site's words instead, after the first search that follows a change. Until then the site is not skipped.
 */
@Injectable()
export class SearchNarrower {
  private readonly builds: DueWorkQueue<unknown>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    dueWork: DueWorkService,
  ) {
    this.builds = dueWork.register({
      kind: 'search-index',
      table: { name: 'roadmap_indexes', idColumn: 'site_id', dueColumn: 'build_at' },
      concurrency: 2,
      teamConcurrency: 1,
      leaseMs: MINUTE,
      pollMs: 10 * SECOND,
      run: ({ teamId, id }) => buildWords(db, { teamId, siteId: id }),
    });
  }

  async narrow(sites: SiteFilter, query: string | undefined): Promise<SiteFilter> {
    if (!query?.trim()) return sites;
    const found = await findSitesToSearch(this.db, sites, query, MAX_SITES + 1);
    if (found.some(({ needsBuild }) => needsBuild)) {
      await requestBuilds(this.db, sites, this.clock.now());
      this.builds.pollAfterCommit(this.db);
    }
    return found.length > MAX_SITES ? sites : { ...sites, siteId: { in: found.map(({ siteId }) => siteId) } };
  }
}
