import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { yieldIfBusy } from './concurrency/time-slices.js';

export const sha256 = (content: string | Buffer): string =>
  createHash('sha256').update(content).digest('hex');

export const hmacSha256 = (secret: string, text: string, encoding: 'hex' | 'base64url' = 'hex'): string =>
  createHmac('sha256', secret).update(text).digest(encoding);

const SLICE_BYTES = 512 * 1024;

/** For megabytes, which would otherwise hold the event loop. */
export async function sha256InSlices(content: Buffer): Promise<string> {
  const hash = createHash('sha256');
  for (let start = 0; start < content.length; start += SLICE_BYTES) {
    await yieldIfBusy();
    hash.update(content.subarray(start, start + SLICE_BYTES));
  }
  return hash.digest('hex');
}

/**
 * Equal JSON values get the same hash, whatever the order of their keys. This is faster than hashing canonical JSON.
 */
export const hashJson = (value: unknown): string => sha256(serialize(value));

function serialize(value: unknown): string {
  // The length prefix marks where a string ends, so it needs no escaping.
  if (typeof value === 'string') return `${value.length}"${value}`;
  if (typeof value !== 'object' || value === null) return `${String(value)};`;
  if (Array.isArray(value)) return `[${value.map(serialize).join('')}]`;
  let fields = '';
  for (const key of Object.keys(value).sort()) fields += serialize(key) + serialize(Reflect.get(value, key));
  return `{${fields}}`;
}

/** Takes the same time wherever the two differ, so that a secret cannot be guessed piece by piece. */
export const isSameSecret = (given: unknown, expected: string): boolean =>
  typeof given === 'string' && timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(expected)));
