import ipaddr from 'ipaddr.js';

const LOOPBACK = /^(?:localhost|.+\.localhost|127(?:\.\d+){3}|\[::1\])$/;
/** Names that mean another machine in every network. */
const LOCAL_SUFFIX = /(?:^|\.)(?:local|test|internal|invalid|lan|home\.arpa)$/;

/**
 * Turns what someone has typed into a host, with `*.` before it or a port after it if they gave one. The scheme, the
 * path and `www.` say nothing about whose page it is.
 */
export async function normalizeOrigin(typed: string): Promise<{ origin: string } | { error: string }> {
  const [, wildcard = '', rest = ''] = /^(?:https?:\/\/)?(\*\.)?(.*)$/is.exec(typed.trim()) ?? [];
  const url = /^[^/]*[\s*@]|^\/|^[^/]*:\/\//.test(rest) ? null : URL.parse(`https://${rest}`);
  const host = url?.hostname.replace(/\.$/, '') ?? '';
  const port = url?.port && url.port !== '80' ? `:${url.port}` : '';
  if (LOOPBACK.test(host)) return { origin: wildcard + host + port };

  const { isIp, domain } = (await import('tldts')).parse(host, { allowPrivateDomains: true });
  if (isIp) {
    const isPublic = ipaddr.process(host.replace(/^\[|\]$/g, '')).range() === 'unicast';
    return isPublic && !wildcard
      ? { origin: host + port }
      : { error: 'must be a public address, or a loopback one' };
  }
  if (wildcard && host && !domain) return { error: `would allow everyone who has a name under ${host}` };
  if (!/^[\w-]+(?:\.[\w-]+)+$/.test(host))
    return { error: 'must be a domain such as example.com or *.example.com' };
  if (LOCAL_SUFFIX.test(host)) return { error: 'must be a public domain. Use localhost for development' };
  const bare = !wildcard && host !== domain ? host.replace(/^www\./, '') : host;
  return { origin: wildcard + bare + port };
}

/** `source` is a request's Origin or Referer. An entry without a port allows any. */
export function isAllowedOrigin(allowed: string[], source: string | undefined): boolean {
  if (allowed.length === 0) return true;
  const url = URL.parse(source ?? '');
  if (!url || !/^https?:$/.test(url.protocol)) return false;
  const host = url.hostname.replace(/\.$/, '');
  return allowed.some((entry) => {
    const [, wildcard, name, port] = /^(\*\.)?(.+?)(?::(\d+))?$/.exec(entry) ?? [];
    const isSameHost = host === name || (wildcard ? host.endsWith(`.${name}`) : host === `www.${name}`);
    return isSameHost && (!port || port === url.port);
  });
}
