import { Injectable } from '@nestjs/common';
import { ReadFailure } from '../format/failure.js';
import type { StatusMap } from '../format/roadmap/item.js';
import { TokenVault } from '../integrations/token-vault.js';
import type { SiteRef } from '../platform/access/scope.js';
import { Clock, DAY } from '../platform/clock.js';
import { batched } from '../platform/database/batched.js';
import { Database } from '../platform/database/database.js';
import { isDatabaseUnavailable } from '../platform/database/errors.js';
import { Log } from '../platform/logger.js';
import { crawlDeadline } from './endpoint/crawl-featurebase.js';
import type { Validators } from './endpoint/fetch-endpoint.js';
import { readingConfirmedBy, reusableReading } from './last-reading.js';
import { extendLease, giveUpLease, type Lease, type LeaseRequest, takeLeases } from './lease.js';
import { type ReceivedReply, Receiver } from './receiver.js';
import { RunCloser } from './run-closer.js';
import { RunRecorder } from './run-recorder.js';
import type { RunDto } from './runs/run.dto.js';
import type { InTurn } from './schedule/pace.js';
import { SyncMetrics } from './sync-metrics.js';

interface RunOptions {
  /** Aborts when the process is stopping. */
  signal?: AbortSignal;
  inTurn?: InTurn;
}

/** One sync: take the lease, fetch and read with no transaction open, then store. */
@Injectable()
export class SyncRunner {
  private readonly takeLease = batched((requests: readonly LeaseRequest[]) =>
    takeLeases(this.db, requests, this.clock.now()),
  );

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly log: Log,
    private readonly receiver: Receiver,
    private readonly vault: TokenVault,
    private readonly recorder: RunRecorder,
    private readonly closer: RunCloser,
    private readonly metrics: SyncMetrics,
  ) {}

  /** `null` where another run holds the site, or this one was discarded or stopped. */
  async run(
    site: SiteRef,
    trigger: Lease['trigger'],
    { signal, inTurn = (work) => work() }: RunOptions = {},
  ): Promise<RunDto | null> {
    const lease = await this.takeLease({ teamId: site.teamId, siteId: site.siteId, trigger });
    if (!lease) return null;
    const run = await this.fetchAndStore(lease, inTurn, signal).catch((error: unknown) =>
      inTurn(() => this.recover(lease, error, signal)),
    );
    if (run) {
      this.metrics.count(run);
      const { id: runId, siteId, status, changed, durationMs } = run;
      const entry = { siteId, runId, trigger, status, changed, durationMs, error: run.error?.code };
      this.log[changed || run.error ? 'info' : 'debug'](entry, 'synced');
    }
    return run;
  }

  private async fetchAndStore(lease: Lease, inTurn: InTurn, signal?: AbortSignal): Promise<RunDto | null> {
    const { integration } = lease;
    const settings = {
      ...integration,
      statusMap: integration.statusMap as StatusMap,
      token: this.vault.open(integration),
    };
    if (settings.source === 'featurebase') await extendLease(this.db, lease, crawlDeadline(settings));
    const { open, ...validators } = await this.receiver.receive(settings, {
      validators: validatorsFor(lease),
      signal,
    });
    const store = (reply: ReceivedReply | null) => {
      // New content is read now, before any lock is taken. The same content is not read at all.
      if (!readingConfirmedBy(reply, integration, lease.startedAt)) reply?.read();
      return this.recorder.succeed(lease, reply, validators);
    };
    const { repeat, run } = await inTurn(async () => {
      const reply = open();
      const repeat = this.recorder.asRepeat(lease, reply, validators);
      return { repeat, run: repeat ? null : await store(reply) };
    });
    if (!repeat) return run;
    // Whatever keeps the shared statement from storing it, a transaction of its own waits for or reports.
    return (await this.closer.closeWithOthers(repeat).catch(() => null)) ?? inTurn(() => store(open()));
  }

  private async recover(lease: Lease, error: unknown, signal?: AbortSignal): Promise<RunDto | null> {
    if (error instanceof ReadFailure) return this.recorder.fail(lease, error);
    if (isDatabaseUnavailable(error)) throw error;
    // The process is stopping. The site stays due, and is not blamed.
    if (signal?.aborted) return giveUpLease(this.db, lease).then(() => null);

    this.log.error(
      { err: error, siteId: lease.integration.siteId, runId: lease.id },
      'sync failed inside Copper',
    );
    const message = `Copper failed while storing the reply, and changed nothing. Tell its operator: the log has the cause under ${lease.id}.`;
    return this.recorder.fail(lease, new ReadFailure('internal_error', message));
  }
}

/** "Sync now" and one sync a day ask for the body, in case the site's validators do not follow its content. */
function validatorsFor({ trigger, integration, startedAt }: Lease): Validators | null {
  const hadBodyToday = startedAt.getTime() - (integration.lastFullFetchAt?.getTime() ?? 0) < DAY;
  return trigger === 'schedule' && hadBodyToday && reusableReading(integration, startedAt)
    ? integration
    : null;
}
