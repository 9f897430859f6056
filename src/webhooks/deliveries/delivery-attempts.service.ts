import { Injectable } from '@nestjs/common';
import type { Counter } from 'prom-client';
import { Clock, DAY, HOUR, MINUTE, SECOND } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { asJson } from '../../platform/database/sql.js';
import { fixedDelays, retryAt } from '../../platform/due-work/retry-policy.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { MetricsService } from '../../platform/metrics/metrics.service.js';
import { WebhookDisabled } from '../webhook-disabled.js';
import type { AttemptDto } from './delivery.dto.js';
import type { SendResult } from './webhook-sender.js';

const retryDelay = fixedDelays([
  5 * SECOND,
  5 * MINUTE,
  30 * MINUTE,
  2 * HOUR,
  5 * HOUR,
  10 * HOUR,
  10 * HOUR,
]);
const MAX_OUTAGE = 5 * DAY;
/**
 * Disabling also needs this many failures of one delivery. Otherwise two isolated failures five days apart would
 * count as an outage.
 */
const MIN_FAILURES_TO_DISABLE = 3;
const KEPT_ATTEMPTS = 20;
const GONE = 410;

@Injectable()
export class DeliveryAttemptsService {
  private readonly attempts: Counter<'outcome'>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    metrics: MetricsService,
  ) {
    this.attempts = metrics.counter('webhook_attempts_total', 'Attempts to deliver', ['outcome']);
    metrics.gauge('webhook_deliveries_pending', 'Deliveries that will be tried', () =>
      db.webhookDelivery.count({ where: { nextAttemptAt: { not: null } } }),
    );
  }

  /** Nothing is written if either row was deleted during the attempt, or if the webhook's lease was lost. */
  record(
    webhook: Row.Webhook,
    delivery: Row.WebhookDelivery,
    { attempt, retryAfterMs }: SendResult,
  ): Promise<void> {
    this.attempts.inc({ outcome: attempt.error === null ? 'succeeded' : 'failed' });
    return this.db.transaction(async (tx) => {
      const now = this.clock.now();
      const hasFailed = attempt.error !== null;
      // A process that was frozen past its lease may report a timeout that never was, for a delivery that another
      // process has sent meanwhile.
      const { teamId, id, leaseId } = webhook;
      const leased = { teamId, id, leaseId, leaseExpiresAt: hasFailed ? { gt: now } : undefined };
      if ((await tx.webhook.updateMany({ where: leased, data: { leaseId } })).count === 0) return;

      const failures = delivery.failures + Number(hasFailed);
      const failingSince = hasFailed ? (webhook.failingSince ?? now) : null;
      // If the webhook was edited during the attempt, the result says nothing about its new settings and is not held
      // against it.
      const unedited = { teamId, id, version: webhook.version };
      const { count } = await tx.webhook.updateMany({ where: unedited, data: { failingSince } });

      const delayMs = hasFailed ? retryDelay(failures) : null;
      const nextAttemptAt = delayMs === null ? null : retryAt(now, delayMs, retryAfterMs);
      await tx.webhookDelivery.updateMany({
        where: { teamId: delivery.teamId, id: delivery.id },
        data: {
          status: !hasFailed ? 'succeeded' : nextAttemptAt ? 'pending' : 'failed',
          failures,
          nextAttemptAt,
          attempts: asJson(
            [...(delivery.attempts as unknown as AttemptDto[]), attempt].slice(-KEPT_ATTEMPTS),
          ),
        },
      });
      if (count === 0 || !failingSince) return;
      if (attempt.responseStatus === GONE) await this.disable(tx, webhook, 'The receiver answered 410 Gone.');
      else if (now.getTime() - failingSince.getTime() >= MAX_OUTAGE && failures >= MIN_FAILURES_TO_DISABLE) {
        await this.disable(tx, webhook, `Every attempt has failed for five days. ${attempt.error}`);
      }
    });
  }

  private async disable(tx: Tx, { teamId, id, url }: Row.Webhook, disabledReason: string): Promise<void> {
    await tx.webhook.update({
      where: { teamId_id: { teamId, id } },
      data: { enabled: false, disabledReason, version: { increment: 1 } },
    });
    await tx.webhookDelivery.updateMany({
      where: { teamId, webhookId: id, status: 'pending' },
      data: { status: 'failed', nextAttemptAt: null },
    });
    await this.events.publish(tx, new WebhookDisabled(teamId, new URL(url).host, disabledReason));
  }
}
