import type { SiteRef } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import type { Page, PageQuery } from '../../platform/http/pagination.js';
import {
  type AppRef,
  type Dimension,
  type EventFilter,
  type NewEvent,
  type PeriodFilter,
  PHASES,
  type StoredEvent,
} from './event.js';
import type { TimeGrouping } from './time-groups.js';

export type StoredIdentity = Pick<StoredEvent, 'id' | 'occurredAt' | 'receivedAt'> & {
  clientEventId: string;
};

export type EventSelection = { ids: string[] } | { userId: string };

/** The events with ids in this range, oldest first. */
export interface OldestEvents {
  afterId: string | null;
  beforeId?: string;
  appId?: string;
  keepsMetricsAndSteps?: boolean;
  limit: number;
}

/** What deleted events referred to, which may now be unused. */
export interface DeletedEvents {
  count: number;
  lastId: string | null;
  userIds: string[];
  issueIds: string[];
}

export interface Usage {
  events: number;
  sessions: number;
  users: number;
}

export interface NamedCount {
  name: string;
  count: number;
}

export interface EventSummary extends Usage {
  views: number;
  errors: number;
  series: Array<{ start: Date; events: number; views: number; errors: number }>;
  topScreens: NamedCount[];
  topMessages: NamedCount[];
  topAppVersions: NamedCount[];
}

export interface MetricCounts {
  startCount: number;
  completeCount: number;
  failCount: number;
  cancelCount: number;
  recordCount: number;
  durationCount: number;
  durationSum: number;
}

export const totalOf = (counts: MetricCounts): number =>
  PHASES.reduce((sum, phase) => sum + counts[`${phase}Count`], 0);

export type MetricFilter = Pick<
  PeriodFilter,
  keyof SiteRef | 'since' | 'before' | 'dataMode' | 'userId' | Dimension
> & {
  metric: string;
};

export type MetricGrouping = TimeGrouping | { dimension: Dimension; limit: number };

export interface MetricAggregate extends MetricCounts {
  /** The 50th, 95th and 99th percentile. */
  percentiles: number[] | null;
  users: number;
  /** Whether the percentiles and the users come from sketches. */
  isApproximate: boolean;
  errors: NamedCount[];
  /** One more than the limit, if there are more. A time's value is its start. */
  groups: Array<MetricCounts & { value: string | Date | null }>;
}

export interface FunnelQuestion {
  steps: Array<{ stepName?: string | null; screenName?: string | null }>;
  mode: 'open' | 'closed';
  /** The experiment whose variants are counted apart. */
  experiment?: string;
}

/** How many users of one variant got this many steps far, and no further. */
export interface FunnelProgress {
  variant: string | null;
  steps: number;
  users: number;
}

/**
 * Everything that reads or writes events goes through this class, so that another store can take the place of Postgres.
 * Whoever changes events holds `lockAnalytics`, and whoever queries them runs in `AnalyticsReader`.
 */
export abstract class EventStore {
  /** Runs `write`, which opens a transaction and appends events with these times. It may have to run twice. */
  abstract withRoomFor<Result>(times: () => Date[], write: () => Promise<Result>): Promise<Result>;
  abstract findStored(tx: Tx, app: AppRef, clientEventIds: string[]): Promise<StoredIdentity[]>;
  /** Skips the events whose client id the app already has, and gives the others. */
  abstract append(tx: Tx, app: AppRef, events: NewEvent[]): Promise<NewEvent[]>;
  /** `issueIds` has the issue for each event's id. */
  abstract setIssues(tx: Tx, site: SiteRef, issueIds: Map<string, string>): Promise<void>;
  /** Gives the number of events that it has moved. */
  abstract reassign(tx: Tx, site: SiteRef, fromUserId: string, toUserId: string): Promise<number>;
  abstract delete(tx: Tx, site: SiteRef, selection: EventSelection): Promise<DeletedEvents>;
  abstract deleteOldest(tx: Tx, site: SiteRef, oldest: OldestEvents): Promise<DeletedEvents>;

  /** Newest first. */
  abstract list(tx: Tx, filter: EventFilter, page: PageQuery): Promise<Page<StoredEvent>>;
  /** In the order in which they were stored. Without `afterId`, the last ones. */
  abstract listByArrival(
    tx: Tx,
    filter: EventFilter,
    afterId: string | undefined,
    limit: number,
  ): Promise<StoredEvent[]>;
  abstract summarize(tx: Tx, filter: PeriodFilter, grouping: TimeGrouping): Promise<EventSummary>;
  /** Users without events are left out. */
  abstract findUserPeriods(
    tx: Tx,
    site: SiteRef,
    userIds: string[],
  ): Promise<Map<string, { firstSeenAt: Date; lastSeenAt: Date }>>;
  /** Issues without events are left out. */
  abstract countIssues(tx: Tx, site: SiteRef, issueIds: string[]): Promise<Map<string, Usage>>;
  /** The errors that have no issue yet, in the order in which they were stored. */
  abstract listUngroupedErrors(tx: Tx, site: SiteRef, limit: number): Promise<StoredEvent[]>;
  abstract findIssuesWithEvents(tx: Tx, issueIds: string[]): Promise<string[]>;
  /** The metrics that have events, in the order of their slugs. */
  abstract listMetrics(
    tx: Tx,
    site: SiteRef,
    afterSlug: string,
    limit: number,
  ): Promise<Array<{ slug: string; lastSeenAt: Date }>>;
  abstract aggregateMetric(tx: Tx, filter: MetricFilter, grouping?: MetricGrouping): Promise<MetricAggregate>;
  abstract countFunnel(tx: Tx, filter: PeriodFilter, question: FunnelQuestion): Promise<FunnelProgress[]>;
}
