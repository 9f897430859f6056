import { redactorFor } from '../../format/text/redaction.js';
import type { Endpoint } from '../../integrations/endpoint.js';

/** The token goes only to the saved origin, or to its https upgrade. */
export function isTrusted(target: URL, saved: URL): boolean {
  const isUpgrade =
    target.protocol === 'https:' && target.hostname === saved.hostname && !target.port && !saved.port;
  return target.origin === saved.origin || isUpgrade;
}

export function withCredential(
  target: URL,
  { authMode, authName, token }: Endpoint,
): { url: URL; headers: Record<string, string> } {
  const url = new URL(target);
  if (token === null) return { url, headers: {} };
  if (authMode === 'bearer') return { url, headers: { authorization: `Bearer ${token}` } };
  if (authMode === 'header') return { url, headers: { [(authName ?? '').toLowerCase()]: token } };
  // Appended by hand, because `searchParams` would re-encode the parameters that are already there.
  url.search += `${url.search ? '&' : ''}${encodeURIComponent(authName ?? '')}=${encodeURIComponent(token)}`;
  return { url, headers: {} };
}

/**
 * Removes the token from a redirect's URL, which often repeats the query. Returns `null` if the token is somewhere
 * other than the query.
 */
export function withoutCredential(location: URL, { token }: Endpoint): URL | null {
  const redact = redactorFor(token);
  const url = new URL(location);
  const parameters = url.search.slice(1).split('&');
  url.search = parameters.filter((parameter) => redact(parameter) === parameter).join('&');
  url.username = url.password = url.hash = '';
  return redact(url.href) === url.href ? url : null;
}
