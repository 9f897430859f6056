import { lookup } from 'node:dns';
import { once } from 'node:events';
import { Agent as HttpAgent, type IncomingHttpHeaders } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { type Got, got, type Response } from 'got';
import { VERSION } from '../package-info.js';
import { readAtMost } from '../read-at-most.js';
import { isAddressAllowed, type Network } from './address-policy.js';
import { ACCEPTED_ENCODINGS, decompress } from './decompress.js';

export const BLOCKED_ADDRESS = 'ERR_BLOCKED_ADDRESS';

export interface OutboundReply {
  status: number;
  headers: IncomingHttpHeaders;
  /** The decompressed body, or `null` as soon as it passes `maxBytes`. */
  read(maxBytes: number): Promise<Buffer | null>;
  /** Call it in every case: it frees the connection. */
  close(): void;
}

/**
 * The one way out to addresses that users name. It checks the address that it connects to, not the name, so
 * DNS cannot change its answer in between. It follows no redirect: the caller asks again, and is checked again.
 */
export class OutboundClient {
  private readonly got: Got;

  constructor(private readonly allowedNetworks: readonly Network[]) {
    this.got = got.extend({
      agent: { http: new HttpAgent(), https: new HttpsAgent() },
      dnsLookup: this.lookUpAllowed,
      decompress: false,
      followRedirect: false,
      retry: { limit: 0 },
      throwHttpErrors: false,
      headers: { 'user-agent': `Copper/${VERSION}`, 'accept-encoding': ACCEPTED_ENCODINGS },
    });
  }

  /** A GET, or with a `body` a POST. */
  async send(
    url: URL,
    request: { headers: Record<string, string>; signal: AbortSignal; body?: string },
  ): Promise<OutboundReply> {
    // Node connects to a literal address without a look-up.
    const host = url.hostname.replace(/^\[|\]$/g, '');
    if (isIP(host) && !isAddressAllowed(host, this.allowedNetworks)) throw blocked();

    // A copy, because got changes the URL that it is given.
    const stream = this.got.stream(url.href, {
      ...request,
      method: request.body === undefined ? 'GET' : 'POST',
    });
    // An error after the headers is met by `read`, and must not end the process where nobody reads.
    stream.on('error', () => undefined);
    const [response] = (await once(stream, 'response')) as [Response];
    return {
      status: response.statusCode,
      headers: response.headers,
      read: async (maxBytes) => {
        const body = await readAtMost(stream, maxBytes);
        return body && decompress(body, response.headers['content-encoding'], maxBytes);
      },
      close: () => void stream.destroy(),
    };
  }

  private readonly lookUpAllowed: LookupFunction = (hostname, options, done) => {
    lookup(hostname, { ...options, all: true }, (error, addresses) => {
      if (error) return done(error, []);
      const allowed = addresses.filter(({ address }) => isAddressAllowed(address, this.allowedNetworks));
      if (!allowed[0]) done(blocked(), []);
      else if (options.all) done(null, allowed);
      else done(null, allowed[0].address, allowed[0].family);
    });
  };
}

const blocked = () => Object.assign(new Error('The address is not allowed.'), { code: BLOCKED_ADDRESS });
