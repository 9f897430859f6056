// What an attempt's result means for its delivery, and for the channel.

import { firstCharacters } from '../../format/text/characters.js';
import { SECOND, MINUTE, HOUR, DAY, addMs } from '../../platform/clock.js';
import {
  fixedDelays,
  MAX_UNANSWERED_SENDS,
  NEVER_CONFIRMED,
  retryAt,
} from '../../platform/due-work/retry-policy.js';
import { retriesByItself, isChat } from '../channels/channel-kinds.js';
import { SendFailure } from '../channels/send-failure.js';
import { DeliveryUpdate } from './deliveries.store.js';
import { CANCEL_REASONS } from './delivery-ledger.js';
import { Attempt } from './delivery-preparer.js';
import { CHANNEL_REFUSED } from './refusal-run.js';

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

/** A receipt may show meanwhile that the first send has arrived. */
const UNCONFIRMED_DELAY = 30 * SECOND;
const MAX_BUSY_BACKOFF = 10 * MINUTE;

export const failureOf = ({ result }: Attempt): SendFailure | undefined =>
  'failure' in result ? result.failure : undefined;

/** How long the whole channel must wait after this attempt, if at all. */
export function channelWaitAfter({ result }: Attempt): number | undefined {
  if (result.type === 'channelRefused') return MINUTE;
  return result.type === 'failed' && result.failure.kind === 'busy'
    ? (result.failure.retryAfterMs ?? BUSY_DELAY)
    : undefined;
}

export function updateFor(attempt: Attempt, channel: string, now: Date): DeliveryUpdate {
  const { delivery, result } = attempt;
  const { id, deviceId, failedDeviceIds } = delivery;
  const isUnconfirmed = failureOf(attempt)?.kind === 'unconfirmed';
  const unansweredSends = Math.min(delivery.unansweredSends + Number(isUnconfirmed), MAX_UNANSWERED_SENDS);
  const base = {
    id,
    deviceId,
    channel,
    failedDeviceIds,
    attempts: delivery.attempts + Number(result.type !== 'postponed' && result.type !== 'unsubscribed'),
    unansweredSends,
    nextAttemptAt: null,
    errorCode: null,
    error: null,
    providerId: null,
    sentAt: null,
    links: ((result.type === 'sent' || unansweredSends > 0) && attempt.links) || null,
  };
  switch (result.type) {
    case 'sent':
      return {
        ...base,
        status: 'sent',
        sentAt: now,
        providerId: result.providerId ? firstCharacters(result.providerId, 200) : null,
      };
    case 'postponed':
      return { ...base, status: 'pending', nextAttemptAt: result.until };
    case 'unsubscribed':
      return { ...base, status: 'cancelled', errorCode: 'unsubscribed', error: CANCEL_REASONS.unsubscribed };
    default: {
      const { code, message } = result.failure;
      const nextAttemptAt = nextAttemptAfter(attempt, result.failure, base, now);
      return {
        ...base,
        status: nextAttemptAt ? 'pending' : 'failed',
        nextAttemptAt,
        errorCode: result.type === 'channelRefused' ? CHANNEL_REFUSED : code,
        error: isUnconfirmed && !nextAttemptAt ? `${message} ${NEVER_CONFIRMED}` : message,
      };
    }
  }
}

function nextAttemptAfter(
  attempt: Attempt,
  { kind, retryAfterMs }: SendFailure,
  { attempts, unansweredSends, channel }: Pick<DeliveryUpdate, 'attempts' | 'unansweredSends' | 'channel'>,
  now: Date,
): Date | null {
  const delay = retryDelay(attempts);
  const channelWait = channelWaitAfter(attempt);
  if (channelWait !== undefined) {
    if (delay === null && addMs(attempt.delivery.createdAt, MAX_BUSY_TIME) < now) return null;
    // The channel is paused, and this goes after the others when it is resumed.
    if (attempt.result.type === 'channelRefused' && !retriesByItself(channel)) return now;
    // One recipient that always gets this answer must not keep the channel waiting. A chat's messages must keep their order.
    const backoff = isChat(channel) ? 0 : Math.min(delay ?? Infinity, MAX_BUSY_BACKOFF);
    return addMs(now, Math.max(channelWait, backoff));
  }
  if (kind === 'unauthorized') return now;
  if (kind === 'unconfirmed')
    return unansweredSends < MAX_UNANSWERED_SENDS ? addMs(now, UNCONFIRMED_DELAY) : null;
  return kind === 'retry' && delay !== null ? retryAt(now, delay, retryAfterMs) : null;
}
