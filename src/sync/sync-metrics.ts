import { Injectable } from '@nestjs/common';
import type { Counter, Histogram } from 'prom-client';
import { Clock, SECOND } from '../platform/clock.js';
import { Database } from '../platform/database/database.js';
import { MetricsService } from '../platform/metrics/metrics.service.js';
import type { RunDto } from './runs/run.dto.js';

@Injectable()
export class SyncMetrics {
  readonly deferrals: Counter;
  private readonly runs: Counter<'trigger' | 'status' | 'changed'>;
  private readonly failures: Counter<'code'>;
  private readonly durations: Histogram;

  constructor(metrics: MetricsService, db: Database, clock: Clock) {
    this.runs = metrics.counter('sync_runs_total', 'Finished syncs', ['trigger', 'status', 'changed']);
    this.failures = metrics.counter('sync_failures_total', 'Failed syncs', ['code']);
    this.deferrals = metrics.counter('sync_deferrals_total', "Syncs put off by a host's or a team's limit");
    this.durations = metrics.histogram(
      'sync_duration_seconds',
      'Time of a sync',
      [0.05, 0.25, 1, 2.5, 10, 30],
    );

    const due = (now: Date) => ({ where: { nextSyncAt: { lte: now } } });
    metrics.gauge('syncs_due', 'Sites that are due or being synced', () =>
      db.integration.count(due(clock.now())),
    );
    metrics.gauge('sync_lag_seconds', 'How long the most overdue site has been due', async () => {
      const now = clock.now();
      const { _min } = await db.integration.aggregate({ ...due(now), _min: { nextSyncAt: true } });
      return (now.getTime() - (_min.nextSyncAt ?? now).getTime()) / SECOND;
    });
  }

  count({ trigger, status, changed, error, durationMs }: RunDto): void {
    this.runs.inc({ trigger, status, changed: String(changed) });
    this.durations.observe(durationMs / SECOND);
    if (error) this.failures.inc({ code: error.code });
  }
}
