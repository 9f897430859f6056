import assert from 'node:assert';
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { UploadedFile } from '../../format/import/sources.js';
import { KIB } from '../../format/limits.js';
import { addMs, Clock, MINUTE, SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { Database } from '../database/database.js';
import { hashJson, hmacSha256 } from '../hash.js';
import { Keyring, parseKey } from '../secrets/keyring.js';
import { replyErased } from './stored-replies.js';

/** For this long after its reply, the same form from the same sender is a second press, and not a new action. */
const REPEAT_TIME = 10 * SECOND;
/** A press that has no reply by then is taken to have been lost in a crash. */
const LEASE = MINUTE;
const POLL_MS = 50;
/** Stands in for the request's hash until there is a reply. */
const UNDER_WAY = '';
const HASH_LENGTH = 32;
const SLICE_BYTES = 512 * KIB;

/** One sending of an HTML form. */
export interface Press {
  /** Tells this browser from every other. */
  sender: unknown;
  /** Where the form went, and its fields. */
  content: unknown;
  files?: UploadedFile[];
  /** Less than `REPEAT_TIME`, where several people may look like this sender. */
  repeatMs?: number;
  teamId?: string;
  /** What the reply is erased with. copies/ties.ts explains them. */
  ties?: string[];
}

/**
 * Idempotency for HTML forms. A form cannot carry a key, because its page is cached for many visitors and comes back with
 * the Back button. So the key is made from who sends what.
 */
@Injectable()
export class RepeatedPresses {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly settings: Settings,
  ) {}

  /**
   * Runs `act` for the first press. A second one waits for that, and gets its result, which must survive JSON. A press that
   * fails is forgotten. Unlike with `Idempotent`, `act` is not in a transaction, because it may count tries and uses.
   */
  async once<Result>(press: Press | null, act: () => Promise<Result>): Promise<Result> {
    if (!press) return act();
    const request = hashJson([press.sender, press.content, await hashFiles(press.files ?? [])]);
    const sender = this.derive('sender', hashJson(press.sender)).slice(0, HASH_LENGTH);
    const id = sender + this.derive('request', request).slice(0, HASH_LENGTH);
    // A reply can hold a session or an address. Its key is not stored, so only the same request can read it.
    const key = parseKey(this.derive('reply', request));
    assert(key);
    const keyring = new Keyring([key]);

    while (!(await this.claim(id, press))) {
      const earlier = await this.db.idempotencyKey.findUnique({ where: { id } });
      if (!earlier || earlier.requestHash === UNDER_WAY) await sleep(POLL_MS);
      else if (earlier.reply === null) throw replyErased();
      else return (JSON.parse(keyring.decrypt(earlier.reply, id)) as { result: Result }).result;
    }
    let result: Result;
    try {
      await this.forgetAnsweredPresses(sender);
      result = await act();
    } catch (error) {
      await this.db.idempotencyKey.deleteMany({ where: { id } });
      throw error;
    }
    await this.db.idempotencyKey.updateMany({
      where: { id },
      data: {
        requestHash: id,
        reply: keyring.encrypt(JSON.stringify({ result }), id),
        expiresAt: addMs(this.clock.now(), press.repeatMs ?? REPEAT_TIME),
      },
    });
    return result;
  }

  /** False if the same press is under way in any process, or has just been answered. */
  private async claim(id: string, { teamId, ties }: Press): Promise<boolean> {
    const now = this.clock.now();
    await this.db.idempotencyKey.deleteMany({ where: { id, expiresAt: { lte: now } } });
    const { count } = await this.db.idempotencyKey.createMany({
      data: { id, teamId, ties, requestHash: UNDER_WAY, expiresAt: addMs(now, LEASE) },
      skipDuplicates: true,
    });
    return count > 0;
  }

  /** Whoever follows, stops and follows again means all three, however quick they are. */
  private async forgetAnsweredPresses(sender: string): Promise<void> {
    const id = { gte: sender + '0'.repeat(HASH_LENGTH), lte: sender + 'f'.repeat(HASH_LENGTH) };
    await this.db.idempotencyKey.deleteMany({ where: { id, requestHash: { not: UNDER_WAY } } });
  }

  /** An HMAC, because a plain hash of an IP address or a short text is easy to reverse. */
  private derive(purpose: string, hash: string): string {
    return hmacSha256(this.settings.env.COPPER_JWT_SECRET, `press ${purpose}:${hash}`);
  }
}

async function hashFiles(files: UploadedFile[]): Promise<string> {
  const hash = createHash('sha256');
  for (const file of files) {
    hash.update(JSON.stringify([file.name, file.size]));
    for (let start = 0; start < file.size; start += SLICE_BYTES)
      hash.update(await file.read(start, start + SLICE_BYTES));
  }
  return hash.digest('hex');
}
