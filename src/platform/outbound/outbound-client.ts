import { lookup } from 'node:dns';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import got from 'got';
import { VERSION } from '../package-info.js';
import { readAtMost } from '../read-at-most.js';
import { isAddressAllowed, type Network } from './address-policy.js';
import { ACCEPTED_ENCODINGS, decompress } from './decompress.js';

export const BLOCKED_ADDRESS = 'ERR_BLOCKED_ADDRESS';

export interface OutboundReply {
  status: number;
  headers: http.IncomingHttpHeaders;
  /** The decompressed body, or `null` as soon as it passes `maxBytes`. */
  read(maxBytes: number): Promise<Buffer | null>;
  /** Call it in every case: it frees the connection. */
  close(): void;
}

/**
 * The only HTTP client for URLs that users provide. It checks the IP address that it connects to and not the name, so
 * DNS cannot change its answer in between. It follows no redirects: the caller sends a new request, which is checked
 * again.
 */
export class OutboundClient {
  private readonly got = got.extend({
    headers: { 'user-agent': `Copper/${VERSION}`, 'accept-encoding': ACCEPTED_ENCODINGS },
    // These agents keep no connection open, so the address of every request is checked.
    agent: { http: new http.Agent(), https: new https.Agent() },
    dnsLookup: (hostname, options, done) => this.lookUpAllowed(hostname, options, done),
    // got passes about thirty options, nearly all undefined, and Node copies them several times for each connection.
    // Passing only these makes a sync a tenth faster. Any other connection option, such as for TLS, must be added here.
    request: (url, { method, headers, agent, lookup }) =>
      (url.protocol === 'https:' ? https : http).request(url, { method, headers, agent, lookup }),
    // The caller decides about redirects, retries and statuses.
    followRedirect: false,
    retry: { limit: 0 },
    throwHttpErrors: false,
    // `read` decompresses, so that the limit on size holds for the bytes on the wire too.
    decompress: false,
  });

  constructor(private readonly allowedNetworks: readonly Network[]) {}

  /** A GET, or with a `body` a POST. */
  async send(
    url: URL,
    { headers, signal, body }: { headers: Record<string, string>; signal: AbortSignal; body?: string },
  ): Promise<OutboundReply> {
    // Node connects to a literal address without a look-up.
    const host = url.hostname.replace(/^\[|\]$/g, '');
    if (isIP(host) && !isAddressAllowed(host, this.allowedNetworks)) throw blocked();

    const sent = this.got.stream(url, { method: body === undefined ? 'GET' : 'POST', headers, body, signal });
    // `read` reports an error that comes after the headers. If nobody reads, it must not end the process.
    sent.on('error', () => undefined);
    // The signal is needed here too, because a request that is answered with 101 ends without a response or an error.
    const [response] = (await once(sent, 'response', { signal })) as [http.IncomingMessage];
    return {
      status: response.statusCode ?? 0,
      headers: response.headers,
      async read(maxBytes) {
        const bytes = await readAtMost(sent, maxBytes);
        // A body without a Content-Length ends when the connection closes, so an aborted read would otherwise look
        // complete.
        signal.throwIfAborted();
        return bytes && decompress(bytes, response.headers['content-encoding'], maxBytes);
      },
      close: () => void sent.destroy(),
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
