import { Injectable } from '@nestjs/common';
import { Counter } from 'prom-client';
import { firstCharacters } from '../../format/text/characters.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { addMs, DAY, HOUR, MINUTE, SECOND } from '../../platform/clock.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { fixedDelays, retryAt } from '../../platform/due-work/retry-policy.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { MetricsService } from '../../platform/metrics/metrics.service.js';
import type { ChannelKind } from '../channels/channel-kinds.js';
import { blockChannel, pauseChannel } from '../channels/channel-pause.js';
import type { SendFailure } from '../channels/send-failure.js';
import { DeviceWriter } from '../devices/device-writer.js';
import { findNextDevice } from '../messages/routing.js';
import { DeliveriesFailed } from '../messaging-events.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import { type DeliveryUpdate, findDeliveryStates, updateDeliveries } from './deliveries.store.js';
import { CANCEL_REASONS, type CountChange, DeliveryLedger } from './delivery-ledger.js';
import type { Attempt } from './delivery-preparer.js';
import { MessageOutbox } from './message-outbox.js';

const retryDelay = fixedDelays([
  SECOND,
  3 * SECOND,
  10 * SECOND,
  30 * SECOND,
  2 * MINUTE,
  10 * MINUTE,
  30 * MINUTE,
  HOUR,
  3 * HOUR,
  6 * HOUR,
]);
/** The wait of a channel whose provider cannot be reached, or says to slow down without saying for how long. */
const BUSY_DELAY = 15 * SECOND;
/** A delivery that only ever meets a busy provider is given up after this long. */
const MAX_BUSY_TIME = 3 * DAY;

/** Stores what became of a channel's attempts, with all that follows from it, in one transaction. */
@Injectable()
export class AttemptRecorder {
  private readonly attempts: Counter<'channel' | 'outcome'>;

  constructor(
    private readonly events: EventBus,
    private readonly transaction: MessagingTransaction,
    private readonly ledger: DeliveryLedger,
    private readonly outbox: MessageOutbox,
    private readonly devices: DeviceWriter,
    metrics: MetricsService,
  ) {
    this.attempts = metrics.counter('message_attempts_total', 'Attempts to hand a message to a provider', [
      'channel',
      'outcome',
    ]);
  }

  async record(channel: Row.Channel, attempts: Attempt[]): Promise<void> {
    await this.transaction.run(channel, async (tx, now) => {
      const states = new Map(
        (
          await findDeliveryStates(
            tx,
            attempts.map(({ delivery }) => delivery.id),
          )
        ).map((row) => [row.id, row]),
      );
      const gone = attempts.filter((attempt) => failureOf(attempt)?.kind === 'gone');
      await this.devices.end(
        tx,
        channel,
        gone.map(({ delivery }) => delivery.deviceId),
        'gone',
      );
      await this.holdChannel(tx, channel, attempts, now);

      const updates: DeliveryUpdate[] = [];
      const changes: CountChange[] = [];
      const unsent: DeliveriesFailed['deliveries'] = [];
      for (const attempt of attempts) {
        const state = states.get(attempt.delivery.id);
        // One that was cancelled on its way has been sent all the same.
        const wasCancelled = state?.status === 'cancelled' && attempt.result.type === 'sent';
        if (!state || (state.status !== 'pending' && !wasCancelled)) continue;
        const update = await this.orNextDevice(
          tx,
          channel,
          attempt,
          state.personId,
          updateFor(attempt, channel.kind, now),
          now,
        );
        updates.push(update);
        if (update.status === 'pending') continue;
        changes.push({
          messageId: attempt.delivery.messageId,
          channel: channel.kind,
          at: now,
          cancelled: -Number(wasCancelled),
          [update.status]: 1,
        });
        if (update.status !== 'sent') unsent.push(state);
        if (update.status !== 'cancelled')
          await this.events.publish(tx, deliveryEvent(channel, attempt, state.personId));
      }
      await updateDeliveries(tx, updates);
      await this.ledger.count(tx, channel, changes);
      if (unsent.length > 0) await this.events.publish(tx, new DeliveriesFailed(unsent));
      for (const kind of new Set(updates.map((update) => update.channel)))
        if (kind !== channel.kind) await this.outbox.reschedule(tx, channel, kind);
    });
    for (const attempt of attempts) {
      const outcome = attempt.result.type === 'sent' ? 'sent' : failureOf(attempt)?.kind;
      if (outcome) this.attempts.inc({ channel: channel.kind, outcome });
    }
  }

  private async holdChannel(tx: Tx, channel: Row.Channel, attempts: Attempt[], now: Date): Promise<void> {
    const failures = attempts.flatMap((attempt) => failureOf(attempt) ?? []);
    const refused = failures.find(({ kind }) => kind === 'unauthorized');
    if (refused) await pauseChannel(tx, this.events, channel, refused.message);
    const waits = failures
      .filter(({ kind }) => kind === 'busy')
      .map(({ retryAfterMs }) => retryAfterMs ?? BUSY_DELAY);
    if (waits.length > 0) await blockChannel(tx, channel, addMs(now, Math.max(...waits)));
  }

  /** Where one device is enough, a delivery that has come to nothing moves on to the person's next one. */
  private async orNextDevice(
    tx: Tx,
    site: SiteRef,
    { options, result }: Attempt,
    personId: string,
    update: DeliveryUpdate,
    now: Date,
  ): Promise<DeliveryUpdate> {
    const isOver = update.status === 'failed' || update.status === 'cancelled';
    if (
      !isOver ||
      options.strategy !== 'first' ||
      (result.type === 'failed' && result.failure.code === 'template_error')
    )
      return update;
    const failedDeviceIds = [...update.failedDeviceIds, update.deviceId];
    const next = await findNextDevice(tx, site, personId, options.channels, failedDeviceIds);
    return next
      ? {
          ...update,
          status: 'pending',
          deviceId: next.id,
          channel: next.channel,
          failedDeviceIds,
          attempts: 0,
          nextAttemptAt: now,
        }
      : update;
  }
}

const failureOf = ({ result }: Attempt): SendFailure | undefined =>
  result.type === 'failed' ? result.failure : undefined;

function updateFor({ delivery, result }: Attempt, channel: string, now: Date): DeliveryUpdate {
  const { id, deviceId, failedDeviceIds } = delivery;
  const attempts = delivery.attempts + 1;
  const base = {
    id,
    deviceId,
    channel,
    failedDeviceIds,
    attempts,
    nextAttemptAt: null,
    errorCode: null,
    error: null,
    providerId: null,
    sentAt: null,
    links: null,
  };
  switch (result.type) {
    case 'sent':
      return {
        ...base,
        status: 'sent',
        sentAt: now,
        providerId: result.providerId ? firstCharacters(result.providerId, 200) : null,
        links: result.links,
      };
    case 'postponed':
      return { ...base, status: 'pending', attempts: delivery.attempts, nextAttemptAt: result.until };
    case 'unsubscribed':
      return {
        ...base,
        status: 'cancelled',
        attempts: delivery.attempts,
        errorCode: 'unsubscribed',
        error: CANCEL_REASONS.unsubscribed,
      };
    case 'failed': {
      const nextAttemptAt = nextAttemptAfter(result.failure, attempts, delivery.createdAt, now);
      return {
        ...base,
        status: nextAttemptAt ? 'pending' : 'failed',
        nextAttemptAt,
        errorCode: result.failure.code,
        error: result.failure.message,
      };
    }
  }
}

function nextAttemptAfter(
  { kind, retryAfterMs }: SendFailure,
  attempts: number,
  createdAt: Date,
  now: Date,
): Date | null {
  if (kind === 'unauthorized') return now;
  if (kind === 'gone' || kind === 'rejected') return null;
  const delay = retryDelay(attempts);
  if (kind === 'retry') return delay === null ? null : retryAt(now, delay, retryAfterMs);
  return delay === null && addMs(createdAt, MAX_BUSY_TIME) < now
    ? null
    : addMs(now, retryAfterMs ?? BUSY_DELAY);
}

function deliveryEvent(channel: Row.Channel, attempt: Attempt, personId: string): SiteEventsRaised {
  const {
    id,
    messageId,
    deviceId,
    person: { externalId, email, name },
  } = attempt.delivery;
  const error = failureOf(attempt)?.error ?? null;
  const data = {
    delivery: { id, messageId, deviceId, channel: channel.kind as ChannelKind, error },
    person: { id: personId, externalId, email, name },
  };
  return new SiteEventsRaised(siteKey(channel), () => [
    { type: error ? 'delivery.failed' : 'delivery.succeeded', data },
  ]);
}
