import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import http from 'node:http';
import type { Socket } from 'node:net';
import { unescape } from 'node:querystring';
import { connectToAny, hostOf, portOf, secureFor } from './connect.js';
import { statusText } from './status-text.js';

export const PROXY_FAILED = 'ERR_PROXY_FAILED';

/** The message completes "The proxy …". It never holds the proxy's URL, which may have a password. */
const proxyError = (message: string) => Object.assign(new Error(message), { code: PROXY_FAILED });

export const proxyRefusal = (status: number): Error => proxyError(`answered ${statusText(status)}`);

export function proxyHeaders({ username, password }: URL): Record<string, string> {
  const credentials = Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64');
  return username || password ? { 'proxy-authorization': `Basic ${credentials}` } : {};
}

/** The operator has chosen the proxy, so its own address is not checked. */
export async function connectToProxy(proxy: URL, signal: AbortSignal): Promise<Socket> {
  try {
    const addresses = (await lookup(hostOf(proxy), { all: true })).map(({ address }) => address);
    return await secureFor(proxy, await connectToAny(addresses, portOf(proxy), signal), signal);
  } catch (error) {
    throw proxyError(`could not be reached (${(error as NodeJS.ErrnoException).code})`);
  }
}

/** Has the proxy open a connection to the target (RFC 9110, section 9.3.6). */
export async function openTunnel(proxy: URL, target: URL, signal: AbortSignal): Promise<Socket> {
  const socket = await connectToProxy(proxy, signal);
  const host = `${target.hostname}:${portOf(target)}`;
  const headers = { host, connection: 'keep-alive', ...proxyHeaders(proxy) };
  const request = http.request({ method: 'CONNECT', path: host, headers, createConnection: () => socket });
  request.on('error', () => undefined).end();
  try {
    const [{ statusCode = 0 }] = (await once(request, 'connect', { signal }).catch(() => {
      throw proxyError('closed the connection');
    })) as [http.IncomingMessage];
    if (statusCode < 200 || statusCode > 299) throw proxyRefusal(statusCode);
    return socket;
  } catch (error) {
    socket.destroy();
    throw error;
  }
}
