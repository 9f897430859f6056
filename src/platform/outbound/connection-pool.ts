import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import type { Socket } from 'node:net';
import { MIB } from '../../format/limits.js';
import { MINUTE, SECOND } from '../clock.js';
import { VERSION } from '../package-info.js';
import { readAtMost } from '../read-at-most.js';
import type { TlsOptions } from './connect.js';
import { withDeadline } from './deadline.js';
import { proxyHeaders } from './proxy.js';

const TIMEOUT = 10 * SECOND;
const MAX_REPLY_BYTES = 2 * MIB;
const MAX_HTTP2_IDLE = 10 * MINUTE;

export interface PooledRequest {
  method: 'GET' | 'POST' | 'DELETE';
  headers: Record<string, string>;
  body?: string | Buffer;
  signal?: AbortSignal;
  /** For the whole exchange. 10 s by default, which is also the most that opening a connection may take. */
  timeoutMs?: number;
  /** A longer reply is given without its body. */
  maxBytes?: number;
  /** Called when the request has a connection. If it fails after that, the server may have acted on it. */
  onConnected?: () => void;
}

export interface PooledReply {
  status: number;
  headers: http.IncomingHttpHeaders;
  body: Buffer;
}

interface Connector {
  proxyFor(url: URL): URL | null;
  connect(url: URL, signal: AbortSignal, tls?: TlsOptions): Promise<Socket>;
}

type AgentOptions = http.RequestOptions & { connect: () => Promise<Socket> };

const TIMED_OUT = Object.assign(new Error('The request took too long.'), { code: 'ETIMEDOUT' });

/** It has no TLS of its own, because the connector's sockets are already secured. */
class GuardedAgent extends http.Agent {
  override createConnection(
    options: AgentOptions,
    done?: (error: Error | null, socket: Socket) => void,
  ): undefined {
    options.connect().then((socket) => done?.(null, socket), done as (error: Error) => void);
  }
}

/** Sends requests over connections that stay open. It follows no redirects, and repeats no request. Get one from `OutboundClient`. */
export class ConnectionPool {
  // Servers commonly close a connection after five idle seconds, and a request must not meet that moment.
  private readonly agent = new GuardedAgent({ keepAlive: true, timeout: 4 * SECOND });
  private readonly sessions = new Map<string, Promise<http2.ClientHttp2Session>>();

  constructor(private readonly connector: Connector) {}

  /** It uses callbacks and no signal of its own, because a broadcast makes a hundred thousand of these. */
  request(url: URL, request: PooledRequest): Promise<PooledReply> {
    const { method, body, signal, timeoutMs = TIMEOUT, maxBytes = MAX_REPLY_BYTES } = request;
    const proxy = url.protocol === 'http:' ? this.connector.proxyFor(url) : null;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const options: AgentOptions = {
        agent: this.agent,
        // The agent keeps connections by this name, which with the scheme in it cannot mix plain and secure ones.
        host: url.origin,
        method,
        path: (proxy ? url.origin : '') + url.pathname + url.search,
        headers: Object.assign(headersOf(request), proxy && proxyHeaders(proxy), { host: url.host }),
        connect: () => inTime({ signal }, (limit) => this.connector.connect(url, limit)),
      };
      const sent = http.request(options);
      const timer = setTimeout(() => fail(TIMED_OUT), timeoutMs);
      const abort = () => fail(signal?.reason as Error);
      function stopWaiting(): void {
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
      }
      function fail(error: Error): void {
        stopWaiting();
        sent.destroy();
        reject(error);
      }
      signal?.addEventListener('abort', abort);
      if (request.onConnected) sent.on('socket', request.onConnected);
      sent.on('error', fail).end(body);
      sent.on('response', (response) => {
        const chunks: Buffer[] = [];
        let size = 0;
        const finish = (content: Buffer[]) => {
          stopWaiting();
          resolve({
            status: response.statusCode ?? 0,
            headers: response.headers,
            body: Buffer.concat(content),
          });
        };
        response.on('error', fail).on('end', () => finish(chunks));
        response.on('data', (chunk: Buffer) => {
          if ((size += chunk.length) <= maxBytes) return void chunks.push(chunk);
          finish([]);
          sent.destroy();
        });
      });
    });
  }

  /** Over HTTP/2. Only requests with the same `owner` share a connection. */
  requestOverHttp2(url: URL, owner: string, request: PooledRequest): Promise<PooledReply> {
    return inTime(request, async (signal) => {
      const session = await inTime({ signal }, (limit) => this.sessionFor(url, owner, limit));
      const stream = session.request(
        { ...headersOf(request), ':method': request.method, ':path': url.pathname },
        { signal },
      );
      request.onConnected?.();
      stream.on('error', () => undefined).end(request.body);
      try {
        const [headers] = (await once(stream, 'response', { signal })) as [http2.IncomingHttpHeaders];
        const content = await readAtMost(stream, MAX_REPLY_BYTES);
        return { status: Number(headers[':status']), headers, body: content ?? Buffer.alloc(0) };
      } catch (error) {
        // A connection that has silently died would otherwise be used again.
        if (signal.aborted) {
          this.sessions.delete(`${url.origin} ${owner}`);
          session.destroy();
        }
        throw error;
      }
    });
  }

  close(): void {
    this.agent.destroy();
    for (const opening of this.sessions.values())
      opening.then(
        (session) => session.destroy(),
        () => undefined,
      );
  }

  private sessionFor(url: URL, owner: string, signal: AbortSignal): Promise<http2.ClientHttp2Session> {
    const key = `${url.origin} ${owner}`;
    const known = this.sessions.get(key);
    if (known) return known;
    const forget = () => void (this.sessions.get(key) === opening && this.sessions.delete(key));
    const opening = this.connector.connect(url, signal, { ALPNProtocols: ['h2'] }).then((socket) => {
      const session = http2.connect(url.origin, { createConnection: () => socket });
      session.setTimeout(MAX_HTTP2_IDLE, () => session.close());
      return session.on('error', forget).on('goaway', forget).on('timeout', forget).on('close', forget);
    });
    opening.catch(forget);
    this.sessions.set(key, opening);
    return opening;
  }
}

const headersOf = ({ headers, body }: PooledRequest) => ({
  'user-agent': `Copper/${VERSION}`,
  ...(body !== undefined && { 'content-length': String(Buffer.byteLength(body)) }),
  ...headers,
});

function inTime<Result>(
  { timeoutMs = TIMEOUT, signal: outer }: Pick<PooledRequest, 'timeoutMs' | 'signal'>,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  return withDeadline({ ms: timeoutMs, late: TIMED_OUT, outer }, async (signal) => {
    try {
      return await work(signal);
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    }
  });
}
