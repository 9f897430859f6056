import { toStorableText } from './text/characters.js';

export const FAILURE_CODES = [
  'timeout',
  'dns',
  'connection',
  'tls',
  'blocked_address',
  'redirect',
  'unauthorized',
  'bot_protection',
  'not_found',
  'rate_limited',
  'http_error',
  'too_large',
  'not_json',
  'invalid_envelope',
  'unsupported_version',
  'token_unreadable',
  'internal_error',
] as const;

export type FailureCode = (typeof FAILURE_CODES)[number];

/** Nothing could be read. The message tells the site's owner what to do, and never holds the token. */
export class ReadFailure extends Error {
  constructor(
    readonly code: FailureCode,
    message: string,
    readonly retryAfterMs: number | null = null,
  ) {
    super(toStorableText(message));
  }
}
