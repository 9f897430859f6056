import { parse } from 'node:querystring';
import { withUnixLineEnds } from '../../../format/text/characters.js';
import type { RouteGroup } from '../../../platform/http/route-group.js';
import { checkBodySize } from '../../core/body-limit.js';
import { contentPolicy, HTML } from './html.js';
import { messagePage } from './message-page.js';

/** HTML pages and their forms, which need no script. */
export const PAGES: RouteGroup = {
  paths: /^\/(?:p\/|verify-email|unsubscribe)/,
  headers: {
    'content-security-policy': contentPolicy(),
    // With `no-referrer`, a form would send the Origin "null" and no Referer, which is needed to redirect back.
    'referrer-policy': 'same-origin',
    vary: 'cookie',
  },
  mediaType: HTML,

  parseBody(bytes) {
    checkBodySize(bytes);
    // Browsers count a line break as one character for maxlength but send CRLF, so line ends are normalized.
    return {
      ...parse(bytes.toString(), '&', '=', {
        decodeURIComponent: (text) => withUnixLineEnds(decodeURIComponent(text)),
      }),
    };
  },

  describe: ({ status, message }) =>
    messagePage(
      status === 404 ? 'Not found' : 'That did not work',
      <>
        <p>{message}</p>
        {status !== 404 && <p class="muted">Go back to try again. Your browser keeps what you typed.</p>}
      </>,
    ).text,
};
