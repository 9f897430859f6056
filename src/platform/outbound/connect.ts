import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import {
  type ConnectionOptions,
  connect as connectTls,
  createSecureContext,
  type SecureContext,
} from 'node:tls';

export type TlsOptions = Pick<ConnectionOptions, 'ca' | 'ALPNProtocols'>;

/** RFC 8305, section 5. */
const NEXT_ATTEMPT_DELAY_MS = 250;

/** Node would otherwise set one up for each connection. */
let defaultContext: SecureContext | undefined;

export const hostOf = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, '');

export const portOf = ({ port, protocol }: URL): number => Number(port) || (protocol === 'https:' ? 443 : 80);

/**
 * Connects to whichever address accepts first. Node's own `autoSelectFamily` gives an attempt up when it starts the
 * next, so a distant host fails if its other addresses cannot be reached. Here every attempt stays open.
 */
export function connectToAny(addresses: string[], port: number, signal: AbortSignal): Promise<Socket> {
  signal.throwIfAborted();
  const untried = alternateFamilies(addresses);
  const attempts = new Set<Socket>();
  let firstError: Error | undefined;
  let timer: NodeJS.Timeout | undefined;

  return new Promise((resolve, reject) => {
    function endAttempts(winner?: Socket): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
      for (const attempt of attempts) if (attempt !== winner) attempt.destroy();
      attempts.clear();
    }
    function fail(error: Error): void {
      endAttempts();
      reject(error);
    }
    const abort = () => fail(signal.reason as Error);

    function tryNext(): void {
      clearTimeout(timer);
      const host = untried.shift();
      if (host === undefined) return;
      const attempt = connect({ host, port, noDelay: true });
      attempts.add(attempt);
      attempt.on('connect', () => {
        endAttempts(attempt);
        resolve(attempt);
      });
      attempt.on('error', (error) => {
        if (!attempts.delete(attempt)) return;
        // A refusal says more about the host than that this machine has no route to one of its addresses.
        if (!firstError || Reflect.get(error, 'code') === 'ECONNREFUSED') firstError = error;
        tryNext();
        if (attempts.size === 0) fail(firstError);
      });
      if (untried.length > 0) timer = setTimeout(tryNext, NEXT_ATTEMPT_DELAY_MS);
    }
    signal.addEventListener('abort', abort);
    tryNext();
  });
}

/** Starts TLS on the socket if the URL asks for it, and checks the certificate against the URL's host. */
export async function secureFor(
  url: URL,
  socket: Socket,
  signal: AbortSignal,
  tls: TlsOptions = {},
): Promise<Socket> {
  if (url.protocol !== 'https:') return socket;
  const host = hostOf(url);
  const secure = connectTls({
    ...tls,
    secureContext: tls.ca ? undefined : (defaultContext ??= createSecureContext()),
    socket,
    host,
    servername: isIP(host) ? undefined : host,
  });
  // The request reports later errors. One that comes before it has the socket must not end the process.
  secure.on('error', () => undefined);
  try {
    await once(secure, 'secureConnect', { signal });
    return secure;
  } catch (error) {
    secure.destroy();
    throw error;
  }
}

function alternateFamilies(addresses: string[]): string[] {
  const preferred = addresses.filter((address) => isIP(address) === isIP(addresses[0] ?? ''));
  const others = addresses.filter((address) => !preferred.includes(address));
  return addresses.flatMap((_, index) => [preferred[index] ?? [], others[index] ?? []].flat());
}
