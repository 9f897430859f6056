import { Injectable } from '@nestjs/common';
import type { ReadFailure } from '../format/failure.js';
import { type Report, reportFailure } from '../format/reply/report.js';
import { Clock, MINUTE } from '../platform/clock.js';
import { Database, type Row, type Tx } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';
import { Events } from '../platform/events/events.js';
import { endRun, type SyncState } from './end-run.js';
import type { Validators } from './endpoint/fetch-endpoint.js';
import { type LastReading, toReport } from './last-reading.js';
import { type Lease, type LeasedIntegration, lockIfStillHeld } from './lease.js';
import { announceFailure, announceSuccess } from './outages.js';
import type { ReceivedReply } from './receiver.js';
import { ReplyApplier } from './reply-applier.js';
import { type RunDto, toRunDto } from './runs/run.dto.js';
import { nextAfterFailure, nextAfterSuccess } from './schedule/next-sync.js';

/** Ends a run in one transaction: its data, its record and the next due time. `null` if the run was discarded. */
@Injectable()
export class RunRecorder {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: Events,
    private readonly applier: ReplyApplier,
  ) {}

  /** `reply` is `null` after a 304. */
  async succeed(lease: Lease, reply: ReceivedReply | null, validators: Validators): Promise<RunDto | null> {
    return (
      (await this.succeedWithoutNews(lease, reply, validators)) ??
      this.whileHeld(lease, async (tx, integration, now) => {
        const applied = await this.applier.apply(tx, integration, reply, lease.id, now);
        if (!applied) return null;
        await announceSuccess(tx, this.events, integration);
        const { reading: lastReading, changed, roadmapsMissingSince } = applied;
        const state = {
          ...afterSuccess(integration, reply, validators, now),
          lastReading,
          roadmapsMissingSince,
        };
        const run = this.successfulRun(lease, lastReading, reply, changed);
        return (await endRun(tx, integration, state, run)) ? toRunDto(run) : null;
      })
    );
  }

  fail(lease: Lease, failure: ReadFailure): Promise<RunDto | null> {
    return this.whileHeld(lease, async (tx, integration, now) => {
      const { consecutiveFailures, intervalMinutes, enabled } = integration;
      const failures = consecutiveFailures + 1;
      await announceFailure(tx, this.events, integration, failures, failure);
      const state = {
        nextSyncAt: enabled
          ? nextAfterFailure(failures, intervalMinutes * MINUTE, failure.retryAfterMs, now)
          : null,
        consecutiveFailures: failures,
        lastErrorAt: now,
        lastErrorCode: failure.code,
        lastErrorMessage: failure.message,
      };
      const run = this.toRun(lease, reportFailure(failure), { changed: false, notModified: false });
      return (await endRun(tx, integration, state, run)) ? toRunDto(run) : null;
    });
  }

  /** Nearly every sync finds what the last one found, and then takes one statement. `null` where it takes more. */
  private async succeedWithoutNews(
    lease: Lease,
    reply: ReceivedReply | null,
    validators: Validators,
  ): Promise<RunDto | null> {
    const [{ integration }, now] = [lease, this.clock.now()];
    const repeat = integration.consecutiveFailures === 0 && this.applier.asRepeat(integration, reply, now);
    if (!repeat) return null;
    const state = afterSuccess(integration, reply, validators, now);
    const run = this.successfulRun(lease, repeat.reading, reply, false);
    return (await endRun(this.db, integration, state, run, repeat.writes)) ? toRunDto(run) : null;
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

  private successfulRun(
    lease: Lease,
    reading: LastReading,
    reply: ReceivedReply | null,
    changed: boolean,
  ): Row.SyncRun {
    return this.toRun(lease, toReport(reading), { changed, notModified: !reply });
  }

  private toRun(
    { id, trigger, startedAt, integration }: Lease,
    { status, error, modules, warnings, omittedWarnings }: Report,
    outcome: Pick<RunDto, 'changed' | 'notModified'>,
  ): Row.SyncRun {
    return {
      ...siteKey(integration),
      ...outcome,
      id,
      trigger,
      startedAt,
      durationMs: Math.max(0, this.clock.now().getTime() - startedAt.getTime()),
      status,
      errorCode: error?.code ?? null,
      errorMessage: error?.message ?? null,
      modules: modules as Row.SyncRun['modules'],
      warnings: warnings as unknown as Row.SyncRun['warnings'],
      omittedWarnings,
    };
  }
}

function afterSuccess(
  { siteId, enabled, intervalMinutes, nextSyncAt, lastFullFetchAt }: Row.Integration,
  reply: ReceivedReply | null,
  { etag, lastModified }: Validators,
  now: Date,
): SyncState {
  return {
    nextSyncAt: enabled ? nextAfterSuccess(siteId, intervalMinutes * MINUTE, now, nextSyncAt ?? now) : null,
    consecutiveFailures: 0,
    lastSuccessAt: now,
    etag,
    lastModified,
    lastFullFetchAt: reply ? now : lastFullFetchAt,
  };
}
