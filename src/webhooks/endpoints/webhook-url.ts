import { invalidField } from '../../platform/http/problem.js';
import type { Format } from './webhook.dto.js';

/** Stands for the part of a URL that is not shown. */
const HIDDEN = '…';
const ENCODED_HIDDEN = encodeURIComponent(HIDDEN);

export function shownUrl({ origin, pathname, search }: URL, format: Format): string {
  return format === 'standard' ? `${origin}${pathname}${search && `?${HIDDEN}`}` : `${origin}/${HIDDEN}`;
}

/** The URL to store. `saved` is the webhook's present one, whose query is kept where the text has "…" in its place. */
export function resolveUrl(text: string, saved: URL | null = null): URL {
  const url = /^https?:\/\//i.test(text) ? URL.parse(text) : null;
  if (!url) throw invalidField('url', 'url must be an http or https URL');
  if (url.username || url.password)
    throw invalidField(
      'url',
      'url must not hold a user name or password. Have the receiver check the signature',
    );

  // People who copy the URL by hand type three dots.
  const parameters = url.search
    .slice(1)
    .split('&')
    .map((each) => (each === '...' ? ENCODED_HIDDEN : each));
  if (saved?.search && parameters.includes(ENCODED_HIDDEN)) {
    // Otherwise anyone who may edit the URL could have the secret query sent to a server of their own.
    if (url.origin !== saved.origin)
      throw invalidField(
        'url',
        "url must have its query written out again, because the URL's origin changed",
      );
    url.search = parameters.map((each) => (each === ENCODED_HIDDEN ? saved.search.slice(1) : each)).join('&');
  }
  if (url.pathname.startsWith(`/${ENCODED_HIDDEN}`) || url.search.includes(ENCODED_HIDDEN))
    throw invalidField('url', `url has "${HIDDEN}" in place of a hidden part. Give the whole URL`);
  return url;
}
