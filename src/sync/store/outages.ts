import type { ReadFailure } from '../../format/failure.js';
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

/** Webhooks are told of an outage only at its first failure. */
export async function announceFailure(
  tx: Tx,
  events: EventBus,
  site: SiteRef,
  failures: number,
  { code, message }: ReadFailure,
): Promise<void> {
  await events.publish(tx, new SyncFailed(site, failures, message));
  if (failures === 1)
    await events.publish(
      tx,
      new SiteEventsRaised(site, () => [{ type: 'sync.failing', data: { error: { code, message } } }]),
    );
}

export async function announceSuccess(tx: Tx, events: EventBus, before: Row.Integration): Promise<void> {
  const failures = before.consecutiveFailures;
  if (failures === 0) return;
  await events.publish(tx, new SyncRecovered(before, failures));
  await events.publish(
    tx,
    new SiteEventsRaised(before, () => [{ type: 'sync.recovered', data: { failures } }]),
  );
}
