import { Injectable } from '@nestjs/common';
import { Clock, later, SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { type Enqueue, JobQueue } from '../../platform/jobs/job-queue.js';
import { Ticker } from '../../platform/jobs/ticker.js';
import { AttemptRecorder } from './attempt-recorder.js';
import { SEND_TIMEOUT, Sender } from './sender.js';

interface Claim {
  teamId: string;
  id: string;
  claimId: string;
}

/** A claim that outlives this belongs to a process that has died. */
const CLAIM_LASTS = SEND_TIMEOUT + 10 * SECOND;
/** After this an endpoint with a backlog lets the others have the worker. */
const TURN_LASTS = 5 * SECOND;

/**
 * Sends what is due, with one job for each endpoint and not for each message. An endpoint thus gets its messages one at
 * a time and oldest first, and a slow one occupies one worker however many are waiting for it.
 */
@Injectable()
export class Dispatcher {
  private readonly enqueue: Enqueue<Claim>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly sender: Sender,
    private readonly recorder: AttemptRecorder,
    { env }: Settings,
    jobs: JobQueue,
    ticker: Ticker,
  ) {
    ticker.register('deliveries', () => this.enqueueDue());
    this.enqueue = jobs.define({
      name: 'webhook',
      concurrency: env.COPPER_WEBHOOK_CONCURRENCY,
      keyOf: ({ id }) => id,
      run: (claim, signal) => this.takeTurn(claim, signal),
    });
  }

  private enqueueDue(): Promise<void> {
    const now = this.clock.now();
    return this.db.transaction(async (tx) => {
      const claims = await tx.$queryRaw<Claim[]>`
        WITH due AS MATERIALIZED (
          SELECT team_id, id FROM webhooks
          WHERE enabled AND (claim_id IS NULL OR claim_expires_at <= ${now}) AND (team_id, id) IN (
            SELECT team_id, webhook_id FROM webhook_deliveries WHERE next_attempt_at <= ${now}
          )
          LIMIT 500 FOR NO KEY UPDATE SKIP LOCKED
        )
        UPDATE webhooks SET claim_id = gen_random_uuid(), claim_expires_at = ${later(now, CLAIM_LASTS)} FROM due
        WHERE (webhooks.team_id, webhooks.id) = (due.team_id, due.id)
        RETURNING due.team_id AS "teamId", due.id, claim_id AS "claimId"`;
      await this.enqueue(tx, ...claims);
    });
  }

  private async takeTurn(claim: Claim, stopping: AbortSignal): Promise<void> {
    const end = later(this.clock.now(), TURN_LASTS);
    let heldOffUntil: Date | null = null;
    try {
      while (!heldOffUntil && !stopping.aborted && this.clock.now() < end) {
        const outcome = await this.sendNext(claim, stopping);
        if (!outcome) break;
        heldOffUntil = outcome.heldOffUntil;
      }
    } catch (error) {
      if (!stopping.aborted) throw error;
    } finally {
      // Retry-After speaks for the whole receiver, so the claim is kept for that long, and nothing else is sent to it.
      await this.db.webhook.updateMany({
        where: claim,
        data: heldOffUntil ? { claimExpiresAt: heldOffUntil } : { claimId: null },
      });
    }
  }

  private async sendNext(claim: Claim, stopping: AbortSignal): Promise<{ heldOffUntil: Date | null } | null> {
    const now = this.clock.now();
    const [webhook] = await this.db.webhook.updateManyAndReturn({
      where: { ...claim, enabled: true },
      data: { claimExpiresAt: later(now, CLAIM_LASTS) },
    });
    if (!webhook) return null;
    const delivery = await this.db.webhookDelivery.findFirst({
      where: { teamId: claim.teamId, webhookId: claim.id, nextAttemptAt: { lte: now } },
      orderBy: [{ nextAttemptAt: 'asc' }, { id: 'asc' }],
    });
    if (!delivery) return null;

    const sent = await this.sender.send(webhook, delivery, stopping);
    await this.recorder.record(webhook, delivery, sent);
    return { heldOffUntil: sent.retryAfterMs ? later(this.clock.now(), sent.retryAfterMs) : null };
  }
}
