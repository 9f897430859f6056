import { addMs } from '../clock.js';

/** The milliseconds to wait after the given number of failures in a row. */
export type Backoff = (failures: number) => number;

/** Each wait is multiplied by a random number in this range, so that work that failed together is not retried together. */
type Jitter = readonly [min: number, max: number];

const withJitter = (ms: number, [min, max]: Jitter) => Math.round(ms * (min + (max - min) * Math.random()));

/** Never gives up. */
export function exponentialBackoff(firstMs: number, factor: number, maxMs: number): Backoff {
  return (failures) => withJitter(Math.min(firstMs * factor ** (failures - 1), maxMs), [0.8, 1]);
}

/** Gives `null` once the delays are used up. */
export function fixedDelays(delaysMs: number[]): (failures: number) => number | null {
  return (failures) => {
    const delayMs = delaysMs[failures - 1];
    return delayMs === undefined ? null : withJitter(delayMs, [0.9, 1.1]);
  };
}

/** A Retry-After from the other side can lengthen a wait, but never shorten it. */
export const retryAt = (now: Date, delayMs: number, retryAfterMs: number | null = null): Date =>
  addMs(now, Math.max(delayMs, retryAfterMs ?? 0));

/** A send whose outcome is unknown may have arrived, so it is repeated only once. */
export const MAX_UNANSWERED_SENDS = 2;
export const NEVER_CONFIRMED =
  'It was sent twice without being confirmed, so it may or may not have arrived.';
