import { HOUR, later, MINUTE, SECOND } from '../../platform/clock.js';

const WAITS = [5 * SECOND, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, 10 * HOUR, 10 * HOUR];

/** `null` once the retries are used up. Retry-After can only lengthen a wait. */
export function nextRetry(failures: number, retryAfterMs: number | null, now: Date): Date | null {
  const wait = WAITS[failures - 1];
  return wait === undefined
    ? null
    : later(now, Math.max(Math.round(wait * (0.9 + 0.2 * Math.random())), retryAfterMs ?? 0));
}
