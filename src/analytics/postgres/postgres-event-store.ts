import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, Clock, monthOf } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import {
  addPartitions,
  dropEmptyPartitions,
  isPartitionMissing,
} from '../../platform/database/partitions.js';
import { databaseUnavailable } from '../../platform/http/problem.js';
import {
  type DeletedEvents,
  type EventSelection,
  EventStore,
  type OldestEvents,
} from '../events/event-store.js';
import type { AppRef, NewEvent } from '../events/event.js';
import { MAX_EVENT_AGE } from '../ingest/read-event.js';
import { aggregateMetric } from './aggregate-metric.js';
import {
  countIssues,
  findIssuesWithEvents,
  findUserPeriods,
  listEvents,
  listEventsByArrival,
  listMetrics,
  listUngroupedErrors,
  summarizeEvents,
} from './event-reads.store.js';
import {
  deleteEvents,
  deleteOldestEvents,
  findStoredEvents,
  insertEvents,
  reassignEvents,
  setIssues,
} from './event-writes.store.js';
import { countFunnel } from './funnel-counts.store.js';

const TABLE = 'analytics_events';

/** The migration gives all earlier months one partition. */
const FIRST_MONTH = '2025-01';

/** Keeps events in one table with monthly partitions, and answers for metrics from rollups. */
@Injectable()
export class PostgresEventStore extends EventStore {
  findStored = findStoredEvents;
  setIssues = setIssues;
  list = listEvents;
  listByArrival = listEventsByArrival;
  summarize = summarizeEvents;
  findUserPeriods = findUserPeriods;
  countIssues = countIssues;
  findIssuesWithEvents = findIssuesWithEvents;
  listUngroupedErrors = listUngroupedErrors;
  listMetrics = listMetrics;
  aggregateMetric = aggregateMetric;
  countFunnel = countFunnel;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    cleanup: CleanupService,
  ) {
    super();
    cleanup.register('empty partitions', async (now) => {
      await dropEmptyPartitions(db.pool, TABLE, monthOf(addMs(now, -MAX_EVENT_AGE)));
      return 0;
    });
  }

  async withRoomFor<Result>(times: () => Date[], write: () => Promise<Result>): Promise<Result> {
    try {
      return await write();
    } catch (error) {
      if (!isPartitionMissing(error)) throw error;
    }
    const months = [...new Set(times().map(monthOf))].filter((month) => month >= FIRST_MONTH);
    if (!(await addPartitions(this.db.pool, TABLE, months))) throw databaseUnavailable();
    return write();
  }

  append(tx: Tx, app: AppRef, events: NewEvent[]): Promise<NewEvent[]> {
    return insertEvents(tx, app, events, this.clock.now());
  }

  reassign(tx: Tx, site: SiteRef, fromUserId: string, toUserId: string): Promise<number> {
    return reassignEvents(tx, site, fromUserId, toUserId, this.clock.now());
  }

  delete(tx: Tx, site: SiteRef, selection: EventSelection): Promise<DeletedEvents> {
    return deleteEvents(tx, site, selection, this.clock.now());
  }

  deleteOldest(tx: Tx, site: SiteRef, oldest: OldestEvents): Promise<DeletedEvents> {
    return deleteOldestEvents(tx, site, oldest, this.clock.now());
  }
}
