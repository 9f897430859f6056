import { isInNetworks, parseNetwork } from './address-policy.js';
import { hostOf, portOf } from './connect.js';

export interface ProxySettings {
  HTTP_PROXY?: URL;
  HTTPS_PROXY?: URL;
  NO_PROXY?: string;
}

/** Names that public DNS never has: those without a dot, and those reserved or commonly used for private networks. */
const INTERNAL_NAME =
  /^[^.]*\.?$|\.(?:localhost|local|localdomain|internal|intranet|corp|lan|home|arpa|svc)\.?$/;

export const isInternalName = (host: string): boolean => INTERNAL_NAME.test(host);

/** As in curl, a value without a scheme is an HTTP proxy. */
export function parseProxyUrl(text: string): URL | null {
  const url = URL.parse(text.includes('://') ? text : `http://${text}`);
  return url?.protocol === 'http:' || url?.protocol === 'https:' ? url : null;
}

export function proxyFor(url: URL, { HTTP_PROXY, HTTPS_PROXY, NO_PROXY = '' }: ProxySettings): URL | null {
  const proxy = url.protocol === 'https:' ? HTTPS_PROXY : HTTP_PROXY;
  if (!proxy) return null;
  const exceptions = NO_PROXY.toLowerCase().split(/[,\s]+/);
  return exceptions.some((entry) => entry !== '' && matches(url, entry)) ? null : proxy;
}

function matches(url: URL, entry: string): boolean {
  if (entry === '*') return true;
  const [, name = entry, port] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? [];
  if (port && Number(port) !== portOf(url)) return false;
  const host = hostOf(url).replace(/\.$/, '');
  const network = parseNetwork(name);
  if (network) return isInNetworks(host, [network]);
  return `.${host}`.endsWith(`.${name.replace(/^\*?\.|\.$/g, '')}`);
}
