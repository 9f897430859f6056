import { parse } from 'node:querystring';
import { withUnixLineEnds } from '../../../format/text/characters.js';
import type { RouteGroup } from '../../../platform/http/route-group.js';
import { checkBodySize } from '../../core/body-limit.js';
import { errorPage } from './error-page.js';
import { contentPolicy, HTML } from '../../../platform/html/html.js';

/** HTML pages and their forms, which need no script. */
export const PAGES: RouteGroup = {
  paths: /^\/(?:[mpt]\/|verify-email|unsubscribe)/,
  headers: {
    'content-security-policy': contentPolicy(),
    // With `no-referrer`, a form would send the Origin "null" and no Referer, which is needed to redirect back.
    'referrer-policy': 'same-origin',
    vary: 'cookie, authorization, accept-language',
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

  describe: (problem, request) => errorPage(problem, request).text,
};
