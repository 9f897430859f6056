import { createHash } from 'node:crypto';
import { readInstant } from '../../format/values/dates.js';
import type { ReplyDetails } from '../fetch/fetch-endpoint.js';

/** How far from either end of a body `fetchedAt` is looked for. */
const SEARCHED_BYTES = 512;

const FIELD = String.raw`\s*"fetchedAt"\s*:\s*"([\w:.+ -]+)"(?=\s*[,}])`;
// No bracket stands between the field and that end of the body, which proves that it is the envelope's own.
const NEAR_START = new RegExp(String.raw`^[^{[]*\{(?:[^{[]*,)?${FIELD}`, 'd');
const NEAR_END = new RegExp(String.raw`,${FIELD}[^}\]]*\}\s*$`, 'd');

/**
 * Two replies with the same fingerprint differ at most in a valid `fetchedAt`. So if the first could be read, the second
 * reads the same, and need not be parsed.
 */
export function fingerprintOf(bytes: Buffer, { contentType, movedTo }: ReplyDetails): string {
  const [start, end] = findTimestamp(bytes) ?? [bytes.length, bytes.length];
  return createHash('sha256')
    .update(JSON.stringify([contentType, movedTo, start]))
    .update(bytes.subarray(0, start))
    .update(bytes.subarray(end))
    .digest('base64url');
}

function findTimestamp(bytes: Buffer): [start: number, end: number] | null {
  function search(pattern: RegExp, offset: number): [number, number] | null {
    const match = pattern.exec(bytes.toString('latin1', offset, offset + SEARCHED_BYTES));
    const [start, end] = match?.indices?.[1] ?? [];
    if (start === undefined || end === undefined) return null;
    return readInstant(match?.[1]) === null ? null : [offset + start, offset + end];
  }
  return search(NEAR_START, 0) ?? search(NEAR_END, Math.max(0, bytes.length - SEARCHED_BYTES));
}
