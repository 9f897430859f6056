import { firstCharacters } from '../../format/text/characters.js';
import { hashJson } from '../../platform/hash.js';
import type { StoredEvent } from '../events/event.js';

const MAX_TITLE_CHARACTERS = 200;

const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;
/** An apostrophe inside a word opens no quotation. */
const QUOTED = /"[^"]{0,500}"|(?<!\w)'[^']{0,500}'(?!\w)|“[^”]{0,500}”/g;
const ADDRESS = /(?<![\w.+-])[\w.+-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63})+/g;
const NUMBER = /\b0x[\da-f]+\b|\b(?=[a-f]*\d)[\da-f]{12,}\b|\d+(?:\.\d+)*/gi;

/** Replaces what differs between two occurrences of one error, which is also what is most likely to be personal. */
export function maskValues(message: string): string {
  return message
    .replace(UUID, '<id>')
    .replace(QUOTED, '<text>')
    .replace(ADDRESS, '<email>')
    .replace(NUMBER, '<n>')
    .replace(/\s+/g, ' ')
    .trim();
}

export const keyOf = (...parts: unknown[]): string => hashJson(parts).slice(0, 32);

export interface ErrorIdentity {
  fingerprint: string;
  title: string;
  errorType: string | null;
}

export function identifyError(event: StoredEvent): ErrorIdentity {
  const { appId, isDev, sourceModule, message, attributes, metric, phase } = event;
  const errorType = requestTypeOf(attributes ?? {}) ?? (attributes?._error_type || null);
  // A metric's slug is a name, so its digits are not values.
  const masked = metric === null ? maskValues(message) : `metric:${metric}:${phase}`;
  return {
    fingerprint: keyOf(appId, isDev, sourceModule, masked.toLowerCase(), errorType),
    title: firstCharacters(masked, MAX_TITLE_CHARACTERS) || 'Error',
    errorType,
  };
}

/** For a failed network request, its method, host and path, such as "GET api.example.com/orders/<n>". */
function requestTypeOf({
  _http_method: method = 'GET',
  _http_url: written,
}: Record<string, string>): string | null {
  const url = written ? URL.parse(written) : null;
  return url && `${method.toUpperCase()} ${url.host}${maskValues(url.pathname)}`;
}
