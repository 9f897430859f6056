import { DAY, SECOND } from '../clock.js';

/** How long a Retry-After header asks to wait (RFC 9110, section 10.2.3), at most a day. */
export function parseRetryAfter(header: string | undefined, now: Date): number | null {
  const text = header?.trim() ?? '';
  // The asctime form names no zone, and Date.parse would take it as local time.
  const date = /\d\d:\d\d:\d\d \d{4}$/.test(text) ? `${text} GMT` : text;
  const wait = /^[\d.+-]+$/.test(text) ? Number(text) * SECOND : Date.parse(date) - now.getTime();
  return wait > 0 ? Math.min(Math.ceil(wait), DAY) : null;
}
