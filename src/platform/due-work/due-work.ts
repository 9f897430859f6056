import type { Sql } from '../database/sql.js';
import type { Backoff } from './retry-policy.js';

/** From the first to be served to the last. */
export const WORK_PRIORITIES = ['urgent', 'normal', 'bulk'] as const;
export type WorkPriority = (typeof WORK_PRIORITIES)[number];

/**
 * A table whose rows come due. Besides the columns named here it needs `team_id`, an index on the due column, and an
 * index on `team_id` and the due column. With priorities, both indexes start with the priority column.
 * The names are put into SQL as they are, so they must never come from input.
 */
export interface DueWorkTable {
  name: string;
  /** The UUID that, with `team_id`, identifies a row. `id` by default. */
  idColumn?: string;
  /** The row is due from this time on. NULL means never. */
  dueColumn: string;
  /** `lease_id` and `lease_expires_at` by default. */
  leaseColumns?: { id: string; expiresAt: string };
  /** Of the type `work_priority`. Without it, all rows are `normal`. */
  priorityColumn?: string;
  /** Counts how often the handler has thrown for a row. Without it, each failure counts as the first. */
  failuresColumn?: string;
  /** A further condition that a due row must meet. */
  condition?: (now: Date) => Sql;
  /** A select list of what the handler gets as `job.row`. It is read with `queryDirect`. */
  select?: Sql;
}

/** One kind of background work, as a feature registers it with `DueWorkService`. */
export interface DueWork<Row> {
  /** Its name in logs and metrics. */
  kind: string;
  table: DueWorkTable;
  /** How many jobs one process runs at once. A job does not count against those of a higher priority. */
  concurrency: number;
  /** How many of those may be one team's. Set it where a team can make its own jobs slow. */
  teamConcurrency?: number;
  /** A lease is renewed while its job runs. Once it has expired, its process is taken to have crashed. */
  leaseMs: number;
  /** How often the table is checked. Once a second by default. */
  pollMs?: number;
  /** The wait after the handler has thrown. About a minute by default. */
  retryDelay?: Backoff;
  /** Back-pressure. It resolves once the feature can take more jobs, with how many at most. */
  whenReady?: () => Promise<number>;
  /** It must leave the row no longer due, or postpone it. After a crash it runs again, so it must be safe to repeat. */
  run(job: Job<Row>): Promise<JobResult | void>;
}

/** The sole right to work on one row, until it is released or expires. */
export interface Lease<Row = unknown> {
  teamId: string;
  id: string;
  leaseId: string;
  row: Row;
}

export interface Job<Row = unknown> extends Lease<Row> {
  /** Aborts when the process is stopping. A handler that throws after that has not failed. */
  signal: AbortSignal;
}

export interface JobResult {
  /** The row is not due again before this time. */
  postponeUntil?: Date;
  /** The handler has deleted the row, or released the lease in a statement of its own. */
  isReleased?: boolean;
}
