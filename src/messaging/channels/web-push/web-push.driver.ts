import assert from 'node:assert/strict';
import { createECDH, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { KIB } from '../../../format/limits.js';
import { HOUR, SECOND } from '../../../platform/clock.js';
import { Settings } from '../../../platform/config/settings.js';
import { batched } from '../../../platform/database/batched.js';
import { invalidField } from '../../../platform/http/problem.js';
import { WorkerPool } from '../../../platform/workers/worker-pool.js';
import type { ChannelConfig, ChannelDriver, OpenChannel, Recipient } from '../channel-driver.js';
import type { SaveChannelDto } from '../channel.dto.js';
import { fitPush, previewOfPush, pushTagOf } from '../layout.js';
import type { OutgoingMessage } from '../outgoing-message.js';
import { ProviderClient } from '../provider-client.js';
import { kindOfStatus, refusal } from '../send-failure.js';
import { ENCRYPT_PUSHES, type PlainPush } from './encryption.tasks.js';
import { sha256 } from '../../../platform/hash.js';
/** 4,096 bytes, less the header, the padding delimiter and the tag of RFC 8291. */
const MAX_PAYLOAD = 3_993;
/** Firefox on Android passes its pushes through another service, which leaves less room. */
const MAX_MOZILLA_PAYLOAD = 2_600;
const PRIVATE_KEY_BYTES = 32;
/** Shorter than for other providers, because a stranger's server can keep a request waiting on purpose. */
const TIMEOUT = 30 * SECOND;
/** Microsoft's push service says 406 where the others say 429. */
const THROTTLED = [406, 429];
/** Apple refuses a contact on localhost, so a Copper without a public address names a reserved domain. */
const NO_CONTACT = 'mailto:copper@example.com';

const ENDED = 'the subscription has ended';
const WRONG_KEY = "it does not accept this site's VAPID key for the subscription";
/** The body of a stranger's reply is never shown. */
const CAUSES: Record<number, string> = { 401: WRONG_KEY, 403: WRONG_KEY, 404: ENDED, 410: ENDED };

interface Credentials {
  privateKey: string;
}

@Injectable()
export class WebPushDriver implements ChannelDriver<Credentials> {
  readonly limits = { inFlight: 256 };
  readonly fields = ['privateKey'] as const;
  readonly replacesRepeats = true;
  /** One signature serves a whole push service. It is valid for twelve hours. */
  private readonly authorizations = new LRUCache<string, string>({ max: 2_000, ttl: 6 * HOUR });
  /** The pushes of a broadcast that start together are encrypted together, on a worker thread. */
  private readonly encrypters = new WeakMap<OpenChannel, (push: PlainPush) => Promise<string>>();

  constructor(
    private readonly client: ProviderClient,
    private readonly settings: Settings,
    private readonly workers: WorkerPool,
  ) {}

  configure({ privateKey }: SaveChannelDto, stored?: ChannelConfig<Credentials>): ChannelConfig<Credentials> {
    if (!privateKey && stored) return stored;
    const bytes = privateKey ? Buffer.from(privateKey, 'base64url') : randomBytes(PRIVATE_KEY_BYTES);
    const curve = createECDH('prime256v1');
    try {
      assert.equal(bytes.length, PRIVATE_KEY_BYTES);
      curve.setPrivateKey(bytes);
    } catch {
      throw invalidField('privateKey', 'privateKey must be a VAPID key: 32 bytes in Base64');
    }
    const publicKey = curve.getPublicKey('base64url');
    return {
      credentials: { privateKey: bytes.toString('base64url') },
      details: { account: publicKey, publicKey },
    };
  }

  async send(
    channel: OpenChannel<Credentials>,
    { address, keys }: Recipient,
    message: OutgoingMessage,
    signal?: AbortSignal,
  ): Promise<undefined> {
    const { origin, hostname } = new URL(address);
    const { ttlSeconds, urgency, collapseKey } = message.options;
    const { json } = layOut(message, hostname.endsWith('.mozilla.com') ? MAX_MOZILLA_PAYLOAD : MAX_PAYLOAD);
    const headers = {
      authorization:
        this.authorizations.get(`${channel.details.publicKey} ${origin}`) ??
        (await this.authorize(channel, origin)),
      'content-type': 'application/octet-stream',
      'content-encoding': 'aes128gcm',
      ttl: String(ttlSeconds),
      urgency,
      ...(collapseKey && { topic: topicOf(collapseKey) }),
    };
    const body = Buffer.from(
      await this.encrypterOf(channel)({ p256dh: keys?.p256dh ?? '', auth: keys?.auth ?? '', payload: json }),
      'base64',
    );
    const reply = await this.client.call(
      address,
      { method: 'POST', headers, body, signal, maxBytes: 4 * KIB, timeoutMs: TIMEOUT },
      { isDelivery: true, isStranger: true },
    );
    if (reply.isOk) return;
    // Anyone can subscribe with a server of their own, so no answer may pause or slow the channel for everyone else.
    const { status } = reply;
    const kind =
      status === 404 || status === 410
        ? 'gone'
        : THROTTLED.includes(status) || kindOfStatus(status) === 'retry'
          ? 'retry'
          : 'rejected';
    throw refusal(kind, hostname, reply, CAUSES[status]);
  }

  preview(message: OutgoingMessage): string {
    return previewOfPush(layOut(message, MAX_PAYLOAD).layout);
  }

  private encrypterOf(channel: OpenChannel): (push: PlainPush) => Promise<string> {
    const { teamId } = channel;
    const encrypter =
      this.encrypters.get(channel) ??
      batched((pushes: readonly PlainPush[]) =>
        this.workers.run(ENCRYPT_PUSHES, pushes, { teamId, bytes: pushes.length }),
      );
    this.encrypters.set(channel, encrypter);
    return encrypter;
  }

  private async authorize(
    { credentials, details }: OpenChannel<Credentials>,
    origin: string,
  ): Promise<string> {
    const library = await import('web-push');
    const { publicKey = '' } = details;
    const key = `${publicKey} ${origin}`;
    // Another push may have signed one meanwhile.
    const known = this.authorizations.get(key);
    if (known) return known;
    const { COPPER_PUBLIC_URL = '' } = this.settings.env;
    const contact = /^https:\/\/(?!localhost\b)/.test(COPPER_PUBLIC_URL) ? COPPER_PUBLIC_URL : NO_CONTACT;
    const { Authorization } = library.getVapidHeaders(
      origin,
      contact,
      publicKey,
      credentials.privateKey,
      'aes128gcm',
    );
    this.authorizations.set(key, Authorization);
    return Authorization;
  }
}

function layOut(message: OutgoingMessage, maxBytes: number) {
  const { receiptUrl, data } = message;
  return fitPush(message, maxBytes, (layout) => ({
    ...layout,
    tag: pushTagOf(message),
    receiptUrl,
    data,
  }));
}

/** Apple decodes a topic as Base64, in which no text has a length of 1 mod 4. */
const topicOf = (collapseKey: string) =>
  collapseKey.length % 4 === 1 ? sha256(collapseKey).slice(0, 32) : collapseKey;
