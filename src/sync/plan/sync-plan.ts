import type { BlogContent } from '../../blog/blog-writer.js';
import type { UpstreamState } from '../../format/featurebase/board.js';
import type { Report } from '../../format/reply/report.js';
import type { Row } from '../../platform/database/database.js';
import type { Reconciliation } from '../../roadmap/items/reconcile.js';
import type { SnapshotContent } from '../../snapshots/packing.js';
import type { Freshness } from '../../snapshots/snapshots.store.js';
import type { LastReading, NewReading } from '../read/last-reading.js';

/** The columns of an integration that each run rewrites. */
export type SyncState = Pick<
  Row.Integration,
  | 'nextSyncAt'
  | 'consecutiveFailures'
  | 'scheduledFailures'
  | 'lastReplyAt'
  | 'modulesSyncedAt'
  | 'lastSuccessAt'
  | 'lastErrorAt'
  | 'lastErrorCode'
  | 'lastErrorMessage'
  | 'etag'
  | 'lastModified'
  | 'lastFullFetchAt'
  | 'bodyFingerprint'
  | 'roadmapsMissingSince'
  | 'unconfirmedRemovals'
>;

/** What started a run, and when it ends. */
export interface RunTiming {
  trigger: Row.SyncRun['trigger'];
  now: Date;
}

/** What is recorded for every run, whether it succeeded or failed. */
export interface RunOutcome {
  report: Report;
  /** `null` if no reply could be opened. The run then has only its error. */
  reportId: string | null;
  notModified: boolean;
  state: SyncState;
  /** If set, it replaces the integration's last reading, and the report is stored unless it exists. */
  newReading?: LastReading;
  /** Set if the run confirms the site's latest snapshot, or stores a new one. */
  freshness?: Freshness;
  /** Set if the run saw the blog's figures, which then count as that day's. */
  blogSeenAt?: Date;
}

/** What new content changes. `null` stands for data that is to stay as it is. */
export interface ContentChanges {
  reading: NewReading;
  items: Reconciliation | null;
  blog: BlogContent | null;
  snapshot: SnapshotContent | null;
  /** The roadmaps module is missing, and its items are kept until the grace period ends. */
  holdsItems: boolean;
}

/** Everything that a sync is going to write after it has opened a reply. */
export interface SyncPlan {
  outcome: RunOutcome;
  /** `null` if the content is what the last sync saw. */
  changes: ContentChanges | null;
  upstream?: UpstreamState;
  replacesWarnings: boolean;
}
