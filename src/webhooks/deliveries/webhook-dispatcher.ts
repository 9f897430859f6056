import { Injectable } from '@nestjs/common';
import { Clock, addMs, SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Tx } from '../../platform/database/database.js';
import type { Job, JobResult } from '../../platform/due-work/due-work.js';
import { type DueWorkQueue, DueWorkService } from '../../platform/due-work/due-work.service.js';
import { DeliveryAttemptsService } from './delivery-attempts.service.js';
import { WEBHOOKS_WITH_DUE_DELIVERIES } from './deliveries.store.js';
import { SEND_TIMEOUT, WebhookSender, type SendResult } from './webhook-sender.js';

/** After this long, a webhook with a backlog gives its slot to the others. */
const MAX_TURN = 5 * SECOND;

/**
 * Sends due deliveries, with one job for each webhook and not for each delivery. A receiver therefore gets its
 * deliveries one at a time and oldest first, and a slow one occupies one slot however many are waiting for it.
 */
@Injectable()
export class WebhookDispatcher {
  private readonly queue: DueWorkQueue<unknown>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly sender: WebhookSender,
    private readonly attempts: DeliveryAttemptsService,
    { env }: Settings,
    dueWork: DueWorkService,
  ) {
    this.queue = dueWork.register({
      kind: 'webhook',
      table: WEBHOOKS_WITH_DUE_DELIVERIES,
      concurrency: env.COPPER_WEBHOOK_CONCURRENCY,
      // One team's hanging receivers must leave slots for the other teams.
      teamConcurrency: Math.floor(0.8 * env.COPPER_WEBHOOK_CONCURRENCY),
      leaseMs: MAX_TURN + SEND_TIMEOUT + 5 * SECOND,
      run: (job) => this.deliverBatch(job),
    });
  }

  dispatchAfterCommit(tx: Tx): void {
    this.queue.pollAfterCommit(tx);
  }

  private async deliverBatch(job: Job): Promise<JobResult> {
    const end = addMs(this.clock.now(), MAX_TURN);
    while (this.clock.now() < end) {
      job.signal.throwIfAborted();
      const sent = await this.sendNext(job);
      if (!sent) break;
      // Retry-After applies to the whole receiver, so its other deliveries wait too.
      if (sent.retryAfterMs) return { postponeUntil: addMs(this.clock.now(), sent.retryAfterMs) };
    }
    // This puts the webhook behind those of its team that have waited longer.
    return { postponeUntil: this.clock.now() };
  }

  private async sendNext({ teamId, id, leaseId, signal }: Job): Promise<SendResult | null> {
    const now = this.clock.now();
    // Read before each delivery, because the lease may have expired or an admin may have edited or paused the webhook.
    const webhook = await this.db.webhook.findFirst({
      where: { teamId, id, leaseId, leaseExpiresAt: { gt: now }, enabled: true },
    });
    if (!webhook) return null;
    const delivery = await this.db.webhookDelivery.findFirst({
      where: { teamId, webhookId: id, nextAttemptAt: { lte: now } },
      orderBy: [{ nextAttemptAt: 'asc' }, { id: 'asc' }],
    });
    if (!delivery) return null;
    const sent = await this.sender.send(webhook, delivery, signal);
    await this.attempts.record(webhook, delivery, sent);
    return sent;
  }
}
