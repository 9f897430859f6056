import { Injectable } from '@nestjs/common';
import { BlogWriter } from '../../blog/blog-writer.js';
import { ReadFailure } from '../../format/failure.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { batched } from '../../platform/database/batched.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { ItemWriter } from '../../roadmap/items/item-writer.js';
import { saveUpstreamState } from '../../roadmap/upstream/upstream.store.js';
import { SnapshotWriter } from '../../snapshots/snapshot-writer.js';
import { failureOutcome } from '../plan/run-outcome.js';
import type { ContentChanges, RunOutcome, SyncPlan } from '../plan/sync-plan.js';
import { readableModules } from '../read/last-reading.js';
import { RunDto, toRunDto } from '../runs/run.dto.js';
import type { LeasedIntegration } from '../schedule/lease.store.js';
import { OpenWarningsService } from '../warnings/open-warnings.service.js';
import { finishRuns, type FinishedRun } from './finish-run.store.js';
import { announceOutage } from './outages.js';

const BATCH_WAIT_MS = 5;

/** A run that has started. */
export type StartedRun = Pick<Row.SyncRun, 'id' | 'trigger' | 'startedAt'>;

/** Step 4 of a sync: writes a plan, and records the run. Each method gives `null` if it stored nothing. */
@Injectable()
export class StoreService {
  private readonly finishInBatch = batched(async (runs: readonly FinishedRun[]) => {
    const storedIds = await finishRuns(this.db, runs);
    return runs.map(({ run }) => storedIds.has(run.id));
  }, BATCH_WAIT_MS);

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly items: ItemWriter,
    private readonly blogs: BlogWriter,
    private readonly snapshots: SnapshotWriter,
    private readonly warnings: OpenWarningsService,
  ) {}

  /** The caller has locked the integration in `tx`. */
  async storePlan(
    tx: Tx,
    run: StartedRun,
    integration: LeasedIntegration,
    plan: SyncPlan,
    now: Date,
  ): Promise<RunDto | null> {
    const { outcome, changes, upstream } = plan;
    const changed =
      changes !== null && (await this.storeChanges(tx, run, integration, changes, outcome, now));
    if (upstream) await saveUpstreamState(tx, integration, upstream, now);
    if (plan.replacesWarnings) await this.warnings.replace(tx, integration, outcome.report.warnings, now);
    await announceOutage(tx, this.events, integration, outcome.report);
    return this.finish(tx, this.toFinishedRun(run, integration, outcome, changed));
  }

  /** The caller has locked the integration in `tx`. */
  async storeFailure(
    tx: Tx,
    run: StartedRun,
    integration: LeasedIntegration,
    failure: ReadFailure,
    now: Date,
  ): Promise<RunDto | null> {
    const outcome = failureOutcome(integration, failure, { trigger: run.trigger, now });
    await announceOutage(tx, this.events, integration, outcome.report);
    return this.finish(tx, this.toFinishedRun(run, integration, outcome, false));
  }

  /** Records a run that changed nothing. It needs no transaction, and shares one statement with other sites' runs. */
  async storeRepeat(
    run: StartedRun,
    integration: LeasedIntegration,
    outcome: RunOutcome,
  ): Promise<RunDto | null> {
    const finished = this.toFinishedRun(run, integration, outcome, false);
    // The error may be about another site's run. If it is about this one, the caller's own transaction meets it again.
    const isStored = await this.finishInBatch(finished).catch(() => false);
    return isStored ? toRunDto(finished.run, outcome.report) : null;
  }

  /** Returns whether the items, the blog or the snapshot changed. */
  private async storeChanges(
    tx: Tx,
    run: StartedRun,
    site: SiteRef,
    { items, blog, snapshot, reading }: ContentChanges,
    { freshness }: RunOutcome,
    now: Date,
  ): Promise<boolean> {
    const author = { actor: { type: 'sync', id: run.id }, via: 'sync' } as const;
    const changedItems = items ? await this.items.apply(tx, site, author, items) : 0;
    const isBlogChanged = blog && (await this.blogs.save(tx, site, blog, now));
    const isNewSnapshot =
      snapshot &&
      freshness &&
      (await this.snapshots.save(tx, site, snapshot, readableModules(reading.modules), freshness));
    return changedItems > 0 || !!isBlogChanged || !!isNewSnapshot;
  }

  private async finish(tx: Tx, finished: FinishedRun): Promise<RunDto | null> {
    return (await finishRuns(tx, [finished])).size > 0
      ? toRunDto(finished.run, finished.outcome.report)
      : null;
  }

  private toFinishedRun(
    started: StartedRun,
    integration: LeasedIntegration,
    outcome: RunOutcome,
    changed: boolean,
  ): FinishedRun {
    const { status, error } = outcome.report;
    const run: Row.SyncRun = {
      id: started.id,
      teamId: integration.teamId,
      siteId: integration.siteId,
      trigger: started.trigger,
      startedAt: started.startedAt,
      status,
      reportId: outcome.reportId,
      changed,
      notModified: outcome.notModified,
      errorCode: error?.code ?? null,
      errorMessage: error?.message ?? null,
      durationMs: Math.max(0, this.clock.now().getTime() - started.startedAt.getTime()),
    };
    return { run, outcome, rowVersion: integration.rowVersion };
  }
}
