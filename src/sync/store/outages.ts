import type { Report } from '../../format/reply/report.js';
import { isSuccessful } from '../../format/reply/report-reply.js';
import type { SiteRef } from '../../platform/access/scope.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import type { EventBus } from '../../platform/events/event-bus.js';

export class SyncFailed {
  constructor(
    readonly site: SiteRef,
    /** The number of consecutive failures, including this one. */
    readonly failures: number,
    readonly message: string,
  ) {}
}

export class SyncRecovered {
  constructor(
    readonly site: SiteRef,
    readonly failures: number,
  ) {}
}

/** Tells of a run's failure, or of the end of an outage. Webhooks are told of an outage only at its first failure. */
export async function announceOutage(
  tx: Tx,
  events: EventBus,
  before: Row.Integration,
  report: Report,
): Promise<void> {
  const { error } = report;
  const failures = before.consecutiveFailures;
  if (error) {
    await events.publish(tx, new SyncFailed(before, failures + 1, error.message));
    if (failures === 0)
      await events.publish(
        tx,
        new SiteEventsRaised(before, () => [{ type: 'sync.failing', data: { error } }]),
      );
  } else if (failures > 0 && isSuccessful(report)) {
    await events.publish(tx, new SyncRecovered(before, failures));
    await events.publish(
      tx,
      new SiteEventsRaised(before, () => [{ type: 'sync.recovered', data: { failures } }]),
    );
  }
}
