import { randomBytes, randomInt } from 'node:crypto';
import { v7 } from 'uuid';

let lastMs = 0;
let sequence = 0;
let pool = Buffer.alloc(0);

function drawRandomBytes(): Buffer {
  if (pool.length === 0) pool = randomBytes(256 * 16);
  const drawn = pool.subarray(0, 16);
  pool = pool.subarray(16);
  return drawn;
}

/**
 * A UUIDv7 that sorts after every earlier one of this process. A plain `v7()` does the same, but asks the system for
 * random bytes each time, and a first sync needs two ids for each item. This one draws them from a pool.
 */
export function newId(): string {
  const now = Date.now();
  sequence = now > lastMs ? randomInt(2 ** 30) : sequence + 1;
  lastMs = Math.max(lastMs, now);
  return v7({ msecs: lastMs, seq: sequence, random: drawRandomBytes() });
}

/** A secret for a link or a session, with 192 random bits. */
export const newToken = (): string => randomBytes(24).toString('base64url');

/** A code that someone types in. */
export const newSixDigitCode = () => String(randomInt(1_000_000)).padStart(6, '0');
