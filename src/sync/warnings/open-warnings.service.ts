import { Injectable } from '@nestjs/common';
import type { Warning } from '../../format/findings/findings.js';
import type { SiteRef, TeamScope } from '../../platform/access/scope.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { mapPage, type Page } from '../../platform/http/pagination.js';
import { toWarningDto } from '../../platform/http/warning.dto.js';
import { filterSites } from '../../sites/site-filter.js';
import type { OpenWarningDto, WarningsQuery } from './open-warning.dto.js';
import { listOpenWarnings, replaceOpenWarnings } from './open-warnings.store.js';

@Injectable()
export class OpenWarningsService {
  constructor(
    private readonly db: Database,
    private readonly events: EventBus,
  ) {}

  async list(scope: TeamScope, query: WarningsQuery): Promise<Page<OpenWarningDto>> {
    const rows = await listOpenWarnings(this.db, await filterSites(this.db, scope, query.site), query);
    return mapPage(rows, ({ id, siteId, detail, firstSeenAt, lastSeenAt }) => ({
      id,
      siteId,
      ...toWarningDto(detail),
      firstSeenAt,
      lastSeenAt,
    }));
  }

  /** Makes these the site's open warnings, and raises an event for each new one. */
  async replace(tx: Tx, site: SiteRef, warnings: Warning[], now: Date): Promise<void> {
    const opened = await replaceOpenWarnings(tx, site, warnings, now);
    const announce = () =>
      opened.map(({ id, detail }) => ({
        type: 'warning.opened' as const,
        data: { warning: { id, ...toWarningDto(detail) } },
      }));
    if (opened.length > 0) await this.events.publish(tx, new SiteEventsRaised(site, announce));
  }
}
