import { ADDRCONFIG } from 'node:dns';
import dns from 'node:dns/promises';
import { once } from 'node:events';
import http from 'node:http';
import { isIP, type Socket } from 'node:net';
import got from 'got';
import { VERSION } from '../package-info.js';
import { isAddressAllowed, type Network } from './address-policy.js';
import { connectToAny, hostOf, portOf, secureFor, type TlsOptions } from './connect.js';
import { ConnectionPool } from './connection-pool.js';
import { ACCEPTED_ENCODINGS } from './decompress.js';
import { type OutboundReply, toReply } from './outbound-reply.js';
import { isInternalName, proxyFor, type ProxySettings } from './proxy-settings.js';
import { connectToProxy, openTunnel, proxyHeaders, proxyRefusal } from './proxy.js';

export const BLOCKED_ADDRESS = 'ERR_BLOCKED_ADDRESS';

export const MAX_HEADER_KIB = 64;
/** Node refuses a reply that reaches its limit, and counts the status line too. */
const MAX_HEADER_SIZE = (MAX_HEADER_KIB + 1) * 1024;
const PROXY_AUTHENTICATION_REQUIRED = 407;

/**
 * The only HTTP client for URLs that users provide. It checks the IP address that it connects to and not the name, so
 * DNS cannot change its answer in between. It follows no redirects: the caller sends a new request, which is checked
 * again.
 */
export class OutboundClient {
  private readonly got = got.extend({
    headers: { 'user-agent': `Copper/${VERSION}`, 'accept-encoding': ACCEPTED_ENCODINGS },
    // The caller decides about redirects, retries and statuses.
    followRedirect: false,
    retry: { limit: 0 },
    throwHttpErrors: false,
    // `read` decompresses, so that the limit on size holds for the bytes on the wire too.
    decompress: false,
  });

  constructor(
    private readonly allowedNetworks: readonly Network[],
    private readonly proxies: ProxySettings = {},
  ) {}

  /** A GET, or with a `body` a POST. */
  async send(
    url: URL,
    { headers, signal, body }: { headers: Record<string, string>; signal: AbortSignal; body?: string },
  ): Promise<OutboundReply> {
    const proxy = proxyFor(url, this.proxies);
    // Many proxies open tunnels only to port 443, so a plain request is handed to the proxy itself.
    const isForwarded = proxy !== null && url.protocol === 'http:';
    const sent = this.got.stream(url, {
      method: body === undefined ? 'GET' : 'POST',
      headers: { ...headers, host: url.host, ...(isForwarded && proxyHeaders(proxy)) },
      body,
      signal,
      // Each request has its own connection, so that its address is checked. The rest of got's thirty options is left
      // out, because Node copies them several times, which makes a sync a tenth slower.
      request: (_, options) =>
        http.request({
          method: options.method,
          headers: options.headers,
          path: (isForwarded ? url.origin : '') + url.pathname + url.search,
          maxHeaderSize: MAX_HEADER_SIZE,
          createConnection: (_, done) =>
            void this.connect(url, proxy, signal).then(
              (socket) => done(null, socket),
              done as (error: Error) => void,
            ),
        }),
    });
    // `read` reports an error that comes after the headers. If nobody reads, it must not end the process.
    sent.on('error', () => undefined);
    // The signal is needed here too, because a request that is answered with 101 ends without a response or an error.
    const [response] = (await once(sent, 'response', { signal })) as [http.IncomingMessage];
    if (isForwarded && response.statusCode === PROXY_AUTHENTICATION_REQUIRED) {
      sent.destroy();
      throw proxyRefusal(response.statusCode);
    }
    return toReply(response, sent, signal);
  }

  /** For many small requests to the same hosts. Each connection is checked when it is opened, and then kept. */
  openPool(tls: TlsOptions = {}): ConnectionPool {
    return new ConnectionPool({
      proxyFor: (url) => proxyFor(url, this.proxies),
      connect: (url, signal, more) =>
        this.connect(url, proxyFor(url, this.proxies), signal, { ...tls, ...more }),
    });
  }

  private async connect(url: URL, proxy: URL | null, signal: AbortSignal, tls?: TlsOptions): Promise<Socket> {
    const host = hostOf(url);
    if (proxy) {
      await this.checkForProxy(host);
      if (url.protocol === 'http:') return connectToProxy(proxy, signal);
      return secureFor(url, await openTunnel(proxy, url, signal), signal, tls);
    }
    const addresses = await addressesOf(host, ADDRCONFIG);
    const allowed = addresses.filter((address) => isAddressAllowed(address, this.allowedNetworks));
    if (allowed.length === 0) throw blocked();
    return secureFor(url, await connectToAny(allowed, portOf(url), signal), signal, tls);
  }

  /**
   * The proxy chooses among the host's addresses, so all of them must be allowed. In many networks only the proxy can
   * resolve public names, so a name that has no address here is passed on, unless it cannot be a public one.
   */
  private async checkForProxy(host: string): Promise<void> {
    const addresses = await addressesOf(host).catch(() => null);
    const isAllowed =
      addresses?.every((address) => isAddressAllowed(address, this.allowedNetworks)) ?? !isInternalName(host);
    if (!isAllowed) throw blocked();
  }
}

async function addressesOf(host: string, hints = 0): Promise<string[]> {
  if (isIP(host)) return [host];
  return (await dns.lookup(host, { all: true, hints })).map(({ address }) => address);
}

const blocked = () => Object.assign(new Error('The address is not allowed.'), { code: BLOCKED_ADDRESS });
