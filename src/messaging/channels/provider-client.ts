import { readFileSync } from 'node:fs';
import { rootCertificates } from 'node:tls';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { MIB } from '../../format/limits.js';
import { toStorableText } from '../../format/text/characters.js';
import { isObject, type JsonObject } from '../../format/text/json.js';
import { MINUTE } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import {
  ConnectionPool,
  type PooledReply,
  type PooledRequest,
} from '../../platform/outbound/connection-pool.js';
import { explainNetworkError } from '../../platform/outbound/network-failure.js';
import { OutboundClient } from '../../platform/outbound/outbound-client.js';
import { SendFailure, unconfirmed } from './send-failure.js';
/** A provider that is slow has usually taken the message, so giving up early would only send it twice. */
const DELIVERY_TIMEOUT = MINUTE;
/** The provider's own proxy has given up waiting, so the outcome is as unknown as after a timeout of Copper's. */
const GATEWAY_TIMEOUT = 504;
/** Telegram gives a bot no larger file. */
const FILE_TRANSFER = { maxBytes: 20 * MIB, timeoutMs: MINUTE };
export const FILE_DOWNLOAD = { method: 'GET', headers: {}, ...FILE_TRANSFER } as const;

export type ProviderReply = PooledReply & { isOk: boolean; json: JsonObject };

export const asObject = (value: unknown): JsonObject => (isObject(value) ? value : {});
export const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
/** Providers send ids as numbers or as text. */
export const asText = (value: unknown): string | undefined =>
  typeof value === 'string' || typeof value === 'number' ? toStorableText(String(value)) : undefined;

export const jsonPost = (
  body: object,
  headers: Record<string, string> = {},
  signal?: AbortSignal,
): PooledRequest => ({
  method: 'POST',
  headers: { 'content-type': 'application/json', ...headers },
  body: JSON.stringify(body),
  signal,
});

export const formPost = (
  fields: Record<string, string>,
  headers: Record<string, string> = {},
  signal?: AbortSignal,
): PooledRequest => ({
  method: 'POST',
  headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
  body: new URLSearchParams(fields).toString(),
  signal,
});

export async function filePost(
  field: string,
  { name, content }: { name: string; content: Buffer },
  fields: Record<string, string> = {},
): Promise<PooledRequest> {
  const form = new FormData();
  for (const [key, value] of Object.entries(fields)) form.set(key, value);
  form.set(field, new Blob([new Uint8Array(content)]), name);
  const encoded = new Response(form);
  const headers = { 'content-type': encoded.headers.get('content-type') ?? '' };
  return {
    method: 'POST',
    headers,
    body: Buffer.from(await encoded.arrayBuffer()),
    timeoutMs: FILE_TRANSFER.timeoutMs,
  };
}

interface Route {
  /** The request delivers a message, so a repeat of it would deliver another. */
  isDelivery?: boolean;
  /** The URL is a stranger's, so a failure to reach it says nothing about the channel. */
  isStranger?: boolean;
  http2Owner?: string;
  /** Trusts the authority in COPPER_MAX_CA_FILE too. No other request does. */
  isMax?: boolean;
}

/** Calls providers through the address guard. A network error becomes a `SendFailure` without the URL, which may hold a token. */
@Injectable()
export class ProviderClient implements OnApplicationShutdown {
  private readonly pool: ConnectionPool;
  private readonly maxPool: ConnectionPool;

  constructor(outbound: OutboundClient, { env }: Settings) {
    const file = env.COPPER_MAX_CA_FILE;
    this.pool = outbound.openPool();
    this.maxPool = file
      ? outbound.openPool({ ca: [...rootCertificates, readFileSync(file, 'utf8')] })
      : this.pool;
  }

  async call(
    address: string,
    request: PooledRequest,
    { isDelivery, isStranger, http2Owner, isMax }: Route = {},
  ): Promise<ProviderReply> {
    const url = new URL(address);
    const pool = isMax ? this.maxPool : this.pool;
    let mayHaveArrived = false;
    if (isDelivery)
      request = { timeoutMs: DELIVERY_TIMEOUT, ...request, onConnected: () => (mayHaveArrived = true) };
    let reply: PooledReply;
    try {
      reply = await (http2Owner
        ? pool.requestOverHttp2(url, http2Owner, request)
        : pool.request(url, request));
    } catch (error) {
      request.signal?.throwIfAborted();
      const { code, message } = explainNetworkError(error, url.host);
      // The advice that follows the first sentence is meant for a site's owner.
      const cause =
        code === 'timeout' ? `${url.host} did not answer in time.` : message.replace(/(?<=\.) .*/, '');
      if (mayHaveArrived) throw unconfirmed(cause);
      throw new SendFailure(
        !isStranger ? 'busy' : code === 'blocked_address' ? 'rejected' : 'retry',
        code,
        cause,
      );
    }
    if (isDelivery && reply.status === GATEWAY_TIMEOUT)
      throw unconfirmed(`${url.host} answered ${GATEWAY_TIMEOUT}.`);
    return {
      ...reply,
      isOk: reply.status >= 200 && reply.status < 300,
      json: isStranger ? {} : jsonOf(reply.body),
    };
  }

  onApplicationShutdown(): void {
    this.pool.close();
    this.maxPool.close();
  }
}

function jsonOf(body: Buffer): JsonObject {
  try {
    return asObject(JSON.parse(body.toString()));
  } catch {
    return {};
  }
}
