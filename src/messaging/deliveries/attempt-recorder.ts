import { Injectable } from '@nestjs/common';
import { Counter } from 'prom-client';
import type { SiteRef } from '../../platform/access/scope.js';
import { addMs } from '../../platform/clock.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { MetricsService } from '../../platform/metrics/metrics.service.js';
import { retriesByItself, type ChannelKind } from '../channels/channel-kinds.js';
import { blockChannel, clearSendError, pauseChannel } from '../channels/channel-pause.js';
import type { SendFailure } from '../channels/send-failure.js';
import { DeviceWriter } from '../devices/device-writer.js';
import { findNextDevice } from '../messages/routing.js';
import { DeliveriesFailed } from '../messaging-events.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import { type DeliveryUpdate, findDeliveryStates, updateDeliveries } from './deliveries.store.js';
import { type CountChange, DeliveryLedger } from './delivery-ledger.js';
import type { Attempt } from './delivery-preparer.js';
import { MessageOutbox } from './message-outbox.js';
import { failureOf, updateFor, channelWaitAfter } from './attempt-outcome.js';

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
      for (const reason of ['gone', 'unsubscribed'] as const) {
        const ended = attempts.filter((attempt) => failureOf(attempt)?.endReason === reason);
        await this.devices.end(
          tx,
          channel,
          ended.map(({ delivery }) => delivery.deviceId),
          reason,
        );
      }
      if (channel.sendError && attempts.some(({ result }) => result.type === 'sent'))
        await clearSendError(tx, channel, now);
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
        if (update.status !== 'sent' && !mayHaveArrived(update)) unsent.push(state);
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
    let longest: { waitMs: number; reason: string } | undefined;
    for (const attempt of attempts) {
      const failure = failureOf(attempt);
      if (!failure) continue;
      const reason = reasonForChannel(attempt, failure);
      if (
        failure.kind === 'unauthorized' ||
        (attempt.result.type === 'channelRefused' && !retriesByItself(channel.kind))
      )
        return pauseChannel(tx, this.events, channel, reason);
      const waitMs = channelWaitAfter(attempt) ?? 0;
      if (waitMs > (longest?.waitMs ?? 0)) longest = { waitMs, reason };
    }
    if (longest) await blockChannel(tx, channel, addMs(now, longest.waitMs), longest.reason);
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
      mayHaveArrived(update) ||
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
          unansweredSends: 0,
          nextAttemptAt: now,
        }
      : update;
  }
}

/** Another device or a mail in its place could be a third copy. */
const mayHaveArrived = ({ errorCode }: DeliveryUpdate) => errorCode === 'unconfirmed';

/** The channel outlasts its recipients, so it keeps no address. */
function reasonForChannel({ delivery, result }: Attempt, { message }: SendFailure): string {
  const reason = delivery.device ? message.replaceAll(delivery.device.address, '<address>') : message;
  return result.type === 'channelRefused' ? `Every recipient is being refused. ${reason}` : reason;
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
