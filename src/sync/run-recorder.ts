import { Injectable } from '@nestjs/common';
import type { ReadFailure } from '../format/failure.js';
import { type Report, reportFailure } from '../format/reply/report.js';
import { integrationOf } from '../integrations/integrations.service.js';
import { Clock, MINUTE } from '../platform/clock.js';
import { Database, type Prisma, type Row, type Tx } from '../platform/database/database.js';
import { asJson, siteKey } from '../platform/database/sql.js';
import { Events } from '../platform/events/events.js';
import type { Validators } from './endpoint/fetch-endpoint.js';
import { toReport } from './last-reading.js';
import { type Lease, lockIfStillHeld } from './lease.js';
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

  succeed(
    lease: Lease,
    reply: ReceivedReply | null,
    { etag, lastModified }: Validators,
  ): Promise<RunDto | null> {
    return this.whileHeld(lease, async (tx, integration, now) => {
      const applied = await this.applier.apply(tx, integration, reply, lease.id, now);
      if (!applied) return null;
      await announceSuccess(tx, this.events, integration);
      const nextSyncAt = nextAfterSuccess(integration.siteId, integration.intervalMinutes * MINUTE, now);
      await this.update(tx, integration, nextSyncAt, {
        consecutiveFailures: 0,
        lastSuccessAt: now,
        etag,
        lastModified,
        lastFullFetchAt: reply ? now : undefined,
        lastReading: asJson(applied.reading),
        roadmapsMissingSince: applied.roadmapsMissingSince,
      });
      return this.insertRun(tx, lease, toReport(applied.reading), {
        changed: applied.changed,
        notModified: !reply,
      });
    });
  }

  fail(lease: Lease, failure: ReadFailure): Promise<RunDto | null> {
    return this.whileHeld(lease, async (tx, integration, now) => {
      const failures = integration.consecutiveFailures + 1;
      await announceFailure(tx, this.events, integration, failures, failure);
      const nextSyncAt = nextAfterFailure(
        failures,
        integration.intervalMinutes * MINUTE,
        failure.retryAfterMs,
        now,
      );
      await this.update(tx, integration, nextSyncAt, {
        consecutiveFailures: failures,
        lastErrorAt: now,
        lastErrorCode: failure.code,
        lastErrorMessage: failure.message,
      });
      return this.insertRun(tx, lease, reportFailure(failure), { changed: false, notModified: false });
    });
  }

  private whileHeld(
    lease: Lease,
    work: (tx: Tx, integration: Row.Integration, now: Date) => Promise<RunDto | null>,
  ): Promise<RunDto | null> {
    return this.db.transaction(async (tx) => {
      const integration = await lockIfStillHeld(tx, lease);
      return integration && work(tx, integration, this.clock.now());
    });
  }

  private async update(
    tx: Tx,
    integration: Row.Integration,
    nextSyncAt: Date,
    state: Prisma.IntegrationUpdateInput,
  ): Promise<void> {
    const data = { ...state, nextSyncAt: integration.enabled ? nextSyncAt : null };
    await tx.integration.update({ where: integrationOf(integration), data, select: { siteId: true } });
  }

  private async insertRun(
    tx: Tx,
    lease: Lease,
    report: Report,
    outcome: Pick<RunDto, 'changed' | 'notModified'>,
  ): Promise<RunDto> {
    const { id, trigger, startedAt } = lease;
    const run = await tx.syncRun.create({
      data: {
        ...siteKey(lease.integration),
        ...outcome,
        id,
        trigger,
        startedAt,
        durationMs: Math.max(0, this.clock.now().getTime() - startedAt.getTime()),
        status: report.status,
        errorCode: report.error?.code,
        errorMessage: report.error?.message,
        modules: report.modules ? asJson(report.modules) : undefined,
        warnings: asJson(report.warnings),
        omittedWarnings: report.omittedWarnings,
      },
    });
    return toRunDto(run);
  }
}
