import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { ReadFailure } from '../format/failure.js';
import { reportFailure } from '../format/reply/report.js';
import { Clock, MINUTE } from '../platform/clock.js';
import { Database, type Tx } from '../platform/database/database.js';
import { Events } from '../platform/events/events.js';
import type { Validators } from './endpoint/fetch-endpoint.js';
import { readingConfirmedBy, toReport } from './last-reading.js';
import { type Lease, type LeasedIntegration, lockIfStillHeld } from './lease.js';
import { announceFailure, announceSuccess } from './outages.js';
import type { ReceivedReply } from './receiver.js';
import { ReplyApplier } from './reply-applier.js';
import { type Closing, RunCloser } from './run-closer.js';
import type { RunDto } from './runs/run.dto.js';
import { nextAfterFailure, nextAfterSuccess } from './schedule/next-sync.js';

/**
 * Ends a run in one transaction: its data, its record and the next due time. A `reply` is `null` after a 304, and a
 * result is `null` if nothing was stored.
 */
@Injectable()
export class RunRecorder {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: Events,
    private readonly applier: ReplyApplier,
    private readonly closer: RunCloser,
  ) {}

  /** Nearly every sync finds just what the last one found, and needs only its last statement. `null` for any other. */
  asRepeat(lease: Lease, reply: ReceivedReply | null, validators: Validators): Closing | null {
    const [{ integration }, now] = [lease, this.clock.now()];
    const reading = readingConfirmedBy(reply, integration, now);
    if (!reading || integration.consecutiveFailures > 0) return null;
    if (reply && (reply.upvotes || !isDeepStrictEqual(reply.warnings, reading.envelopeWarnings))) return null;
    return {
      lease,
      integration: afterSuccess(integration, reply, validators, now),
      report: toReport(reading),
      changed: false,
      notModified: !reply,
    };
  }

  succeed(lease: Lease, reply: ReceivedReply | null, validators: Validators): Promise<RunDto | null> {
    return this.whileHeld(lease, async (tx, integration, now) => {
      const applied = await this.applier.apply(tx, integration, reply, lease.id, now);
      if (!applied) return null;
      await announceSuccess(tx, this.events, integration);
      const { reading, changed, roadmapsMissingSince } = applied;
      return this.closer.close(tx, {
        lease,
        integration: { ...afterSuccess(integration, reply, validators, now), roadmapsMissingSince },
        report: toReport(reading),
        newReading: reading,
        changed,
        notModified: !reply,
      });
    });
  }

  fail(lease: Lease, failure: ReadFailure): Promise<RunDto | null> {
    return this.whileHeld(lease, async (tx, integration, now) => {
      const failures = integration.consecutiveFailures + 1;
      await announceFailure(tx, this.events, integration, failures, failure);
      return this.closer.close(tx, {
        lease,
        integration: {
          ...integration,
          nextSyncAt: nextAfterFailure(
            failures,
            integration.intervalMinutes * MINUTE,
            failure.retryAfterMs,
            now,
          ),
          consecutiveFailures: failures,
          lastErrorAt: now,
          lastErrorCode: failure.code,
          lastErrorMessage: failure.message,
        },
        report: reportFailure(failure),
        changed: false,
        notModified: false,
      });
    });
  }

  private whileHeld(
    lease: Lease,
    work: (tx: Tx, integration: LeasedIntegration, now: Date) => Promise<RunDto | null>,
  ): Promise<RunDto | null> {
    return this.db.transaction(async (tx) => {
      const integration = await lockIfStillHeld(tx, lease);
      return integration && work(tx, integration, this.clock.now());
    });
  }
}

function afterSuccess(
  integration: LeasedIntegration,
  reply: ReceivedReply | null,
  { etag, lastModified }: Validators,
  now: Date,
): LeasedIntegration {
  const { siteId, intervalMinutes, lastSuccessAt, lastFullFetchAt } = integration;
  return {
    ...integration,
    nextSyncAt: nextAfterSuccess(siteId, intervalMinutes * MINUTE, now, lastSuccessAt ?? now),
    consecutiveFailures: 0,
    lastSuccessAt: now,
    etag,
    lastModified,
    lastFullFetchAt: reply ? now : lastFullFetchAt,
  };
}
