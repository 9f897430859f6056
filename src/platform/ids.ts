import { randomBytes, randomInt, randomUUID } from 'node:crypto';
import { parse, v7 } from 'uuid';

let lastMs = 0;
let sequence = 0;

/**
 * A UUIDv7 that sorts after every earlier one of this process. A plain `v7()` does the same, but asks the system for
 * random bytes each time, and a first sync needs two ids for each item. Node's own functions draw from a pool.
 */
export function newId(): string {
  const now = Date.now();
  sequence = now > lastMs ? randomInt(2 ** 30) : sequence + 1;
  lastMs = Math.max(lastMs, now);
  return v7({ msecs: lastMs, seq: sequence, random: parse(randomUUID()) });
}

/** A secret for a link or a session, with 192 random bits. */
export const newToken = (): string => randomBytes(24).toString('base64url');

/** A code that someone types in. */
export const newSixDigitCode = () => String(randomInt(1_000_000)).padStart(6, '0');
