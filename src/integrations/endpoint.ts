import { foldWord } from '../format/text/characters.js';
import { redactorFor } from '../format/text/redaction.js';
import { invalidField } from '../platform/http/problem.js';

export const AUTH_MODES = ['none', 'bearer', 'header', 'query'] as const;
export type AuthMode = (typeof AUTH_MODES)[number];

export const DEFAULT_TIMEOUT_SECONDS = 10;
export const MAX_TIMEOUT_SECONDS = 30;

/** Everything that is needed to request a site's data. */
export interface Endpoint {
  url: string;
  authMode: AuthMode;
  authName: string | null;
  token: string | null;
  timeoutSeconds: number;
}

const CREDENTIAL_PARAMETER =
  /token|secret|passw|apikey|accesskey|authkey|credential|signature|bypass|^(?:key|auth|authorization|sig|jwt|pass|pwd)$/;

/** RFC 9110, section 5.6.2. */
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const RESERVED_HEADER =
  /^(?:host|connection|keep-alive|upgrade|te|trailer|expect|range|transfer-encoding|accept(?:-.*)?|content-.*|if-.*|proxy-.*|__proto__)$/i;

const WHY_NOT_IN_URL = 'URLs are stored and shown as they are, and tokens are encrypted.';

/** The URL as it is stored. A credential in it is refused, because URLs are shown and tokens are not. */
export function checkUrl(text: string): URL {
  const url = /^https?:\/\//i.test(text) ? URL.parse(text) : null;
  if (!url)
    throw invalidField('url', 'url must be an http or https URL, such as https://example.com/api/copper');
  if (url.username || url.password) {
    throw invalidField(
      'url',
      `url holds a user name or password. Take it out, and use authMode "header" with authName "Authorization" and the token "Basic …". ${WHY_NOT_IN_URL}`,
    );
  }
  if ([...url.searchParams.keys()].some((name) => CREDENTIAL_PARAMETER.test(foldWord(name)))) {
    throw invalidField(
      'url',
      `url holds a credential in its query. Take it out, and use authMode "query" with the parameter's name as authName and its value as token. ${WHY_NOT_IN_URL}`,
    );
  }
  url.hash = '';
  return url;
}

/**
 * Fills in defaults and validates the settings together. A `token` of `undefined` means that one is stored but cannot
 * be decrypted.
 */
export function checkEndpoint(
  sent: Omit<Endpoint, 'url' | 'token'> & { url: URL; token: string | null | undefined },
): Endpoint {
  const { url, authMode, timeoutSeconds } = sent;
  const token = sent.token === undefined ? null : checkToken(sent.token, authMode);
  const authName = checkAuthName(sent.authName, authMode);
  const namesTheParameter = authMode === 'query' && url.searchParams.has(authName ?? '');
  if (namesTheParameter || redactorFor(token)(url.href) !== url.href) {
    throw invalidField(
      'url',
      `url holds the token or its parameter. Take it out: Copper adds it to each request. ${WHY_NOT_IN_URL}`,
    );
  }
  return { url: url.href, authMode, authName, token, timeoutSeconds };
}

function checkToken(sent: string | null, authMode: AuthMode): string | null {
  if (authMode === 'none') {
    if (sent === null) return null;
    throw invalidField(
      'token',
      'token would not be sent with authMode "none". Choose bearer, header or query',
    );
  }
  // A token copied from a web page may include invisible characters, and one copied from a header may include
  // "Bearer".
  const pasted = (sent ?? '').replace(/[\u200b-\u200f\u2060]/g, '').trim();
  const token = authMode === 'bearer' ? pasted.replace(/^bearer\s+/i, '') : pasted;
  if (token === '') throw invalidField('token', `token is required with authMode "${authMode}"`);
  if (authMode === 'query' ? /\p{Cc}/u.test(token) : /[^\x20-\x7e]/.test(token)) {
    throw invalidField(
      'token',
      'token holds a line break or another character that a request cannot carry. Copy it again',
    );
  }
  return token;
}

function checkAuthName(sent: string | null, authMode: AuthMode): string | null {
  if (authMode === 'query') return sent ?? 'api_key';
  if (authMode !== 'header') return null;
  if (sent !== null && (!HEADER_NAME.test(sent) || RESERVED_HEADER.test(sent))) {
    throw invalidField(
      'authName',
      'authName must be a header name such as x-api-key, and not one that HTTP itself uses',
    );
  }
  return sent ?? 'x-api-key';
}
