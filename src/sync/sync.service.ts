import { Injectable } from '@nestjs/common';
import { ReadFailure } from '../format/failure.js';
import type { StatusMap } from '../format/roadmap/item.js';
import { TokenCipher } from '../integrations/token-cipher.js';
import { Clock, DAY } from '../platform/clock.js';
import { Database, type Row, type Tx } from '../platform/database/database.js';
import { isDatabaseUnavailable, isDiskFull } from '../platform/database/errors.js';
import type { Lease } from '../platform/due-work/due-work.js';
import { newId } from '../platform/ids.js';
import { AppLogger } from '../platform/logger.js';
import { withSpool } from '../platform/spool.js';
import type { Validators } from './fetch/fetch-endpoint.js';
import { FetchService } from './fetch/fetch.service.js';
import { planRepeat, planSync } from './plan/plan-sync.js';
import { reusableReading, toKnownContent } from './read/last-reading.js';
import { type ReadResult, ReadService } from './read/read.service.js';
import { RunDto } from './runs/run.dto.js';
import { type LeasedIntegration, type LockedIntegration, lockIfLeased } from './schedule/lease.store.js';
import type { Throttle } from './schedule/sync-throttle.js';
import { type StartedRun, StoreService } from './store/store.service.js';
import { SyncMetrics } from './sync-metrics.js';

interface RunOptions {
  trigger: StartedRun['trigger'];
  /** Aborts when the process is stopping. */
  signal?: AbortSignal;
  throttle?: Throttle;
}

/**
 * One sync, in four steps: fetch, read, plan and store. The last two share a transaction, which first checks that the
 * run still holds its lease. So an older reply can never overwrite a newer one.
 */
@Injectable()
export class SyncService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly log: AppLogger,
    private readonly cipher: TokenCipher,
    private readonly fetcher: FetchService,
    private readonly reader: ReadService,
    private readonly store: StoreService,
    private readonly metrics: SyncMetrics,
  ) {}

  /** Gives the stored run, failed or not, and has then released the lease. Gives `null` if the run was discarded. */
  async run(
    lease: Lease<LeasedIntegration>,
    { trigger, signal, throttle = (work) => work() }: RunOptions,
  ): Promise<RunDto | null> {
    const started = { id: newId(), trigger, startedAt: this.clock.now() };
    const run = await this.runSteps(lease, started, throttle, signal).catch((error: unknown) => {
      const failure = this.toFailure(error, lease, started, signal);
      // A process that was frozen past its lease finds its deadlines passed, which is no fault of the site.
      const failedAt = this.clock.now();
      return throttle(() =>
        this.whileLeased(
          lease,
          (tx, integration, now) => this.store.storeFailure(tx, started, integration, failure, now),
          failedAt,
        ),
      );
    });
    if (run) this.report(run);
    return run;
  }

  private async runSteps(
    lease: Lease<LeasedIntegration>,
    started: StartedRun,
    throttle: Throttle,
    signal?: AbortSignal,
  ): Promise<RunDto | null> {
    const integration = lease.row;
    const { trigger } = started;
    const settings = {
      ...integration,
      statusMap: integration.statusMap as StatusMap,
      token: this.cipher.decrypt(integration),
    };
    const last = reusableReading(integration, started.startedAt);

    const planAndStore = async (read: ReadResult) => {
      const repeat = planRepeat(integration, read, { trigger, now: this.clock.now() });
      const run = repeat && (await this.store.storeRepeat(started, integration, repeat));
      if (run) return run;
      return throttle(() =>
        this.whileLeased(lease, async (tx, current, now) => {
          const plan = await planSync(tx, current, read, { trigger, now });
          return plan && this.store.storePlan(tx, started, current, plan, now);
        }),
      );
    };

    return withSpool(async (body) => {
      const inFlight = { teamId: lease.teamId, body, signal };
      const fetched = await this.fetcher.fetch(
        settings,
        inFlight,
        last && validatorsFor(integration, started),
      );
      const { token, statusMap } = settings;
      const known = last ? toKnownContent(last, integration) : undefined;
      return this.reader.read(fetched, { ...inFlight, token, statusMap, known }, planAndStore);
    });
  }

  private whileLeased(
    lease: Lease<LeasedIntegration>,
    work: (tx: Tx, integration: LockedIntegration, now: Date) => Promise<RunDto | null>,
    validAt?: Date,
  ): Promise<RunDto | null> {
    return this.db.transaction(async (tx) => {
      const integration = await lockIfLeased(tx, lease, validAt);
      return integration && work(tx, integration, this.clock.now());
    });
  }

  /** Rethrows if the database is down or full, or the process is stopping. The site then stays due, and is not blamed. */
  private toFailure(error: unknown, lease: Lease, { id }: StartedRun, signal?: AbortSignal): ReadFailure {
    if (error instanceof ReadFailure) return error;
    if (isDatabaseUnavailable(error) || isDiskFull(error) || signal?.aborted) throw error;
    this.log.error({ err: error, siteId: lease.id, runId: id }, 'sync failed inside Copper');
    return new ReadFailure(
      'internal_error',
      `Copper failed while storing the reply, and changed nothing. Tell its operator: the log has the cause under ${id}.`,
    );
  }

  private report(run: RunDto): void {
    this.metrics.count(run);
    const { id: runId, siteId, trigger, status, changed, durationMs } = run;
    const entry = { siteId, runId, trigger, status, changed, durationMs, error: run.error?.code };
    this.log[changed || run.error ? 'info' : 'debug'](entry, run.error ? 'sync failed' : 'synced');
  }
}

/** "Sync now" and one sync a day ask for the whole body, in case the site's validators do not follow its content. */
function validatorsFor(integration: Row.Integration, { trigger, startedAt }: StartedRun): Validators | null {
  const hadBodyToday = startedAt.getTime() - (integration.lastFullFetchAt?.getTime() ?? 0) < DAY;
  return trigger === 'schedule' && hadBodyToday ? integration : null;
}
