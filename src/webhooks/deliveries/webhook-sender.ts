import { Injectable } from '@nestjs/common';
import { Webhook as Signer } from 'standardwebhooks';
import { Clock, SECOND } from '../../platform/clock.js';
import type { Row } from '../../platform/database/database.js';
import { withDeadline } from '../../platform/outbound/deadline.js';
import { explainNetworkError } from '../../platform/outbound/network-failure.js';
import { OutboundClient } from '../../platform/outbound/outbound-client.js';
import { parseRetryAfter } from '../../platform/outbound/retry-after.js';
import { statusText } from '../../platform/outbound/status-text.js';
import { UndecryptableError } from '../../platform/secrets/keyring.js';
import { WebhookCipher } from '../endpoints/webhook-cipher.js';
import type { AttemptDto } from './delivery.dto.js';
import { isDiscord, readRetryAfter, withCurrentApiVersion } from './discord.js';

export const SEND_TIMEOUT = 15 * SECOND;

export interface SendResult {
  attempt: AttemptDto;
  retryAfterMs: number | null;
}

type Outcome = Pick<AttemptDto, 'responseStatus' | 'error'> & { retryAfterMs?: number | null };

/** One signed POST. The reply's body is never shown, so a webhook cannot be used to fetch pages. */
@Injectable()
export class WebhookSender {
  constructor(
    private readonly client: OutboundClient,
    private readonly clock: Clock,
    private readonly cipher: WebhookCipher,
  ) {}

  /** Throws only if `stopping` aborts, which is no fault of the receiver. */
  async send(
    webhook: Row.Webhook,
    message: { id: string; body: string },
    stopping?: AbortSignal,
  ): Promise<SendResult> {
    const startedAt = this.clock.now();
    const { retryAfterMs = null, ...outcome } = await withDeadline(
      { ms: SEND_TIMEOUT, outer: stopping },
      (limit) =>
        this.post(webhook, message, limit).catch((error: unknown): Outcome => {
          stopping?.throwIfAborted();
          return { responseStatus: null, error: explain(error, limit, new URL(webhook.url).host) };
        }),
    );
    const durationMs = this.clock.now().getTime() - startedAt.getTime();
    return { attempt: { startedAt: startedAt.toISOString(), durationMs, ...outcome }, retryAfterMs };
  }

  private async post(
    webhook: Row.Webhook,
    { id, body }: { id: string; body: string },
    signal: AbortSignal,
  ): Promise<Outcome> {
    const { url, secrets } = this.cipher.decrypt(webhook, this.clock.now());
    // The system's time, because the receiver compares it with its own.
    const signedAt = new Date();
    const headers = {
      'content-type': 'application/json',
      'webhook-id': id,
      'webhook-timestamp': String(Math.floor(signedAt.getTime() / SECOND)),
      'webhook-signature': secrets.map((secret) => new Signer(secret).sign(id, signedAt, body)).join(' '),
    };
    const toDiscord = isDiscord(webhook, url);
    const reply = await this.client.send(toDiscord ? withCurrentApiVersion(url) : url, {
      headers,
      body,
      signal,
    });
    const { status } = reply;
    const waitInBody = toDiscord && status === 429 ? await readRetryAfter(reply) : undefined;
    reply.close();

    if (status >= 200 && status <= 299) return { responseStatus: status, error: null };
    const advice =
      status >= 300 && status <= 399
        ? 'Redirects are not followed: save the final URL.'
        : 'Only a 2xx counts as received.';
    const error = `The receiver answered ${statusText(status)}. ${advice}`;
    return {
      responseStatus: status,
      error,
      retryAfterMs: parseRetryAfter(waitInBody ?? reply.headers['retry-after'], this.clock.now()),
    };
  }
}

function explain(error: unknown, limit: AbortSignal, host: string): string {
  if (error instanceof UndecryptableError) {
    return `The stored URL or secret cannot be decrypted: ${error.message}. Enter the URL again, and rotate the secret with no grace period.`;
  }
  if (limit.aborted)
    return `The receiver did not answer within ${SEND_TIMEOUT / SECOND} s. Have it answer first, and do its work afterwards.`;
  return explainNetworkError(error, host).message;
}
