import { HOUR, addMs } from '../../platform/clock.js';
import { exponentialBackoff, retryAt } from '../../platform/due-work/retry-policy.js';

const MAX_BACKOFF = 6 * HOUR;
const MIN_WAIT_RATIO = 0.75;
const LATE_RATIO = 1.25;

/**
 * Each site has a fixed slot in the interval, taken from the random end of its id, so that syncs are spread evenly.
 * To reach it, up to four waits are shortened by at most 25%. A site that is late, as after downtime, goes straight
 * to its slot.
 */
export function nextAfterSuccess(siteId: string, intervalMs: number, now: Date, previousSuccess = now): Date {
  const slot = Math.floor((Number.parseInt(siteId.slice(-8), 16) / 2 ** 32) * intervalMs);
  const untilSlot = intervalMs - ((now.getTime() - slot) % intervalMs);
  const isLate = now.getTime() - previousSuccess.getTime() >= LATE_RATIO * intervalMs;
  return addMs(now, isLate ? untilSlot : Math.max(untilSlot, MIN_WAIT_RATIO * intervalMs));
}

/** The wait doubles with each failure. Copper never stops trying. */
export function nextAfterFailure(
  failures: number,
  intervalMs: number,
  retryAfterMs: number | null,
  now: Date,
): Date {
  return retryAt(now, exponentialBackoff(intervalMs, 2, MAX_BACKOFF)(failures), retryAfterMs);
}

/** A failed "Sync now" leaves the schedule as it is, unless the site has asked Copper to wait longer. */
export function nextAfterManualFailure(scheduled: Date, retryAfterMs: number | null, now: Date): Date {
  const allowedAt = retryAfterMs === null ? scheduled : addMs(now, retryAfterMs);
  return allowedAt > scheduled ? allowedAt : scheduled;
}
