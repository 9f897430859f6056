import { firstCharacters, toStorableText } from '../../format/text/characters.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import type { PooledReply } from '../../platform/outbound/connection-pool.js';
import { parseRetryAfter } from '../../platform/outbound/retry-after.js';

export interface SendError {
  code: string;
  message: string;
}

/**
 * - `retry`: this delivery may work later.
 * - `busy`: the provider takes nothing for now, so the whole channel waits.
 * - `unconfirmed`: the provider may have taken it, and has not said so.
 * - `gone`: the device is never tried again.
 * - `unsubscribed`: the same, because its owner has told the provider to stop.
 * - `rejected`: this message will not be taken, but the next may.
 * - `unauthorized`: the credentials are wrong, so the channel pauses.
 */
export type FailureKind =
  'retry' | 'busy' | 'unconfirmed' | 'gone' | 'unsubscribed' | 'rejected' | 'unauthorized';

export class SendFailure extends Error {
  /** Set for a refusal whose cause may be the channel's setup, and not the recipient. `RefusalRun` decides. */
  channelFault?: 'possible' | 'likely';
  constructor(
    readonly kind: FailureKind,
    readonly code: string,
    message: string,
    readonly retryAfterMs: number | null = null,
  ) {
    super(firstCharacters(toSingleLine(toStorableText(message)), 300));
  }

  get error(): SendError {
    return { code: this.code, message: this.message };
  }

  /** Why the device ends, if it does. */
  get endReason(): 'gone' | 'unsubscribed' | undefined {
    return this.kind === 'gone' || this.kind === 'unsubscribed' ? this.kind : undefined;
  }

  withChannelFault(likelihood: SendFailure['channelFault']): this {
    this.channelFault = likelihood;
    return this;
  }
}

export const unconfirmed = (cause: string): SendFailure =>
  new SendFailure('unconfirmed', CODES.unconfirmed, cause);

/** What a status means where the provider's own codes say no more. */
export function kindOfStatus(status: number): FailureKind {
  if (status === 429) return 'busy';
  if (status === 401) return 'unauthorized';
  return status >= 500 || status === 408 ? 'retry' : 'rejected';
}

/** A short code for programs, by the kind of failure. The provider's own words go into the message. */
const CODES: Record<FailureKind, string> = {
  retry: 'provider_error',
  busy: 'rate_limited',
  unconfirmed: 'unconfirmed',
  gone: 'device_gone',
  unsubscribed: 'device_gone',
  rejected: 'rejected',
  unauthorized: 'unauthorized',
};

export function refusal(
  kind: FailureKind,
  provider: string,
  { status, headers }: PooledReply,
  detail: unknown,
  retryAfterMs: number | null = null,
): SendFailure {
  const message = `${provider} answered ${status}${typeof detail === 'string' && detail ? `: ${detail}` : ''}`;
  const code = status === 429 ? CODES.busy : CODES[kind];
  return new SendFailure(
    kind,
    code,
    message,
    parseRetryAfter(headers['retry-after'], new Date()) ?? retryAfterMs,
  );
}
