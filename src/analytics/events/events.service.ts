import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { addMs, Clock, DAY } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { decodeCursor, encodeCursor, type Page, POSITION } from '../../platform/http/pagination.js';
import { AnalyticsReader } from '../analytics-reader.js';
import { findApp } from '../apps/apps.service.js';
import { findIssue } from '../errors/issues.service.js';
import { readSessionId } from '../ingest/read-values.js';
import { loadAnalyticsSettings } from '../settings/load-settings.js';
import { EventStore } from './event-store.js';
import {
  type EventsQuery,
  type EventSummaryDto,
  type EventSummaryQuery,
  type EventTailDto,
  type PeriodQuery,
  toEventDto,
} from './event.dto.js';
import { eventIdBoundary, type PeriodFilter, type StoredEvent } from './event.js';
import { readPeriod } from './time-input.js';

export const MAX_GROUPS = 400;

/** Turns a query into a filter. An app or an issue that is not the site's answers 404. */
export async function filterOf<Query extends PeriodQuery & { issueId?: string; sessionId?: string }>(
  db: Tx,
  site: SiteRef,
  query: Query,
  now: Date,
  defaultLength: number,
): Promise<Omit<Query, 'since' | 'dataMode'> & PeriodFilter> {
  const { appId, issueId, sessionId, dataMode = 'production' } = query;
  if (appId) await findApp(db, site, appId);
  if (issueId) await findIssue(db, site, issueId);
  return {
    ...query,
    ...siteKey(site),
    ...readPeriod(query, now, defaultLength),
    dataMode,
    sessionId: readSessionId(sessionId) ?? undefined,
  };
}

@Injectable()
export class EventsService {
  constructor(
    private readonly clock: Clock,
    private readonly reader: AnalyticsReader,
    private readonly store: EventStore,
  ) {}

  list(site: SiteRef, query: EventsQuery): Promise<Page<StoredEvent>> {
    return this.reader.read(site, async (tx) =>
      this.store.list(tx, await filterOf(tx, site, query, this.clock.now(), Infinity), query),
    );
  }

  tail(site: SiteRef, query: EventsQuery): Promise<EventTailDto> {
    const afterId = decodeCursor(query.cursor, POSITION.id);
    return this.reader.read(site, async (tx) => {
      const filter = await filterOf(tx, site, query, this.clock.now(), Infinity);
      const events = await this.store.listByArrival(tx, filter, afterId, query.limit);
      // A filter that matches little must not read the same events at every poll.
      const state = await tx.analyticsState.findFirst({ where: siteKey(site) });
      const end = eventIdBoundary(state ? addMs(state.lastWriteAt, 1) : new Date(0));
      const position = afterId && events.length === query.limit ? events.at(-1)?.id : end;
      return { data: events.map(toEventDto), cursor: encodeCursor(position) };
    });
  }

  summarize(site: SiteRef, query: EventSummaryQuery): Promise<EventSummaryDto> {
    return this.reader.read(site, async (tx) => {
      const { groupBy: unit = 'day', timeZone = (await loadAnalyticsSettings(tx, site)).timeZone } = query;
      const filter = await filterOf(tx, site, query, this.clock.now(), 7 * DAY);
      const { series, ...summary } = await this.store.summarize(tx, filter, {
        unit,
        timeZone,
        limit: MAX_GROUPS,
      });
      return { ...summary, series: series.slice(0, MAX_GROUPS), seriesTruncated: series.length > MAX_GROUPS };
    });
  }
}
