import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { KEY_MARK } from '../platform/access/permissions.js';
import type { CallingKey } from '../platform/access/scope.js';
import { addMs, Clock, MINUTE } from '../platform/clock.js';
import { Database } from '../platform/database/database.js';
import { sha256 } from '../platform/hash.js';
import { findActiveKey, recordUse } from './api-keys.store.js';
import { batched } from '../platform/database/batched.js';

const VISIBLE_DIGITS = 8;
export const LAST_USE_PRECISION = 5 * MINUTE;

/** Keys are random, so a plain SHA-256 of one cannot be reversed by guessing. */
export function newKey(mark = KEY_MARK): { key: string; prefix: string; keyHash: string } {
  const key = mark + randomBytes(24).toString('hex');
  return { key, prefix: key.slice(0, mark.length + VISIBLE_DIGITS), keyHash: sha256(key) };
}

@Injectable()
export class KeyAuthenticator {
  /** Requests that arrive together with one key share its lookup, which still starts after each of them. */
  private readonly find = batched((hashes: readonly string[]) => {
    const lookups = new Map([...new Set(hashes)].map((hash) => [hash, this.findAndRecordUse(hash)]));
    // Each caller gets its own promise, so that a slow lookup holds up no other key's.
    return Promise.resolve(hashes.map((hash) => lookups.get(hash)));
  });

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  async authenticate(key: string): Promise<CallingKey | null> {
    return (await this.find(sha256(key))) ?? null;
  }

  private async findAndRecordUse(hash: string): Promise<CallingKey | null> {
    const now = this.clock.now();
    const row = await findActiveKey(this.db, hash, now);
    if (!row) return null;

    const { lastUsedAt, ...caller } = row;
    if (!lastUsedAt || lastUsedAt < addMs(now, -LAST_USE_PRECISION)) await recordUse(this.db, row, now);
    return { type: 'api_key', ...caller };
  }
}
