import { HOUR, later } from '../../platform/clock.js';
import { exponentialBackoff, retryAt } from '../../platform/due-work/retry-policy.js';

const LONGEST_BACK_OFF = 6 * HOUR;
const SHORTEST_SHARE = 0.75;
const LATE_SHARE = 1.25;

/**
 * Each site has a slot of its own within the interval, taken from the random end of its id, so sites spread
 * evenly however they were added. A site reaches its slot by shortened waits, never longer ones, within four syncs.
 * After downtime all are late together, and go straight to their slots so as not to come due together again.
 */
export function nextAfterSuccess(siteId: string, intervalMs: number, now: Date, previousSuccess = now): Date {
  const slot = Math.floor((Number.parseInt(siteId.slice(-8), 16) / 2 ** 32) * intervalMs);
  const untilSlot = intervalMs - ((now.getTime() - slot) % intervalMs);
  const isLate = now.getTime() - previousSuccess.getTime() >= LATE_SHARE * intervalMs;
  return later(now, isLate ? untilSlot : Math.max(untilSlot, SHORTEST_SHARE * intervalMs));
}

/** Doubles with each failure, with jitter so that sites that failed together part ways. It never gives up. */
export function nextAfterFailure(
  failures: number,
  intervalMs: number,
  retryAfterMs: number | null,
  now: Date,
): Date {
  return retryAt(now, exponentialBackoff(intervalMs, 2, LONGEST_BACK_OFF)(failures), retryAfterMs);
}
