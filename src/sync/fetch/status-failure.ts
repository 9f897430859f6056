import { ReadFailure } from '../../format/failure.js';
import type { Endpoint } from '../../integrations/endpoint.js';
import type { OutboundReply } from '../../platform/outbound/outbound-reply.js';
import { parseRetryAfter } from '../../platform/outbound/retry-after.js';
import { statusText } from '../../platform/outbound/status-text.js';

/** Matches the challenge pages themselves, and not the scripts that these vendors add to ordinary pages. */
const CHALLENGE_PAGE =
  /<title>\s*(?:just a moment|attention required|vercel security checkpoint|ddos-guard|sucuri website firewall|checking your browser)|_cf_chl_opt|captcha-delivery\.com|incapsula incident id|\/\.well-known\/sgcaptcha/i;

/** How much of a body is searched for that. */
export const CHALLENGE_PAGE_BYTES = 32 * 1024;

export function challengeFailure({ headers }: OutboundReply, body: Buffer | null): ReadFailure | null {
  const verdicts = [headers['cf-mitigated'], headers['x-vercel-mitigated'], headers['x-amzn-waf-action']];
  const isJson = body?.[0] === '{'.charCodeAt(0);
  const start = body && !isJson ? body.toString('latin1', 0, CHALLENGE_PAGE_BYTES).trimStart() : '';
  const isChallenge = verdicts.some((verdict) => /challenge|captcha/i.test(String(verdict)));
  if (!isChallenge && !(start.startsWith('<') && CHALLENGE_PAGE.test(start))) return null;
  return new ReadFailure(
    'bot_protection',
    'The site\'s bot protection answered with a challenge page. Add a firewall rule that lets this path through; Copper\'s User-Agent starts with "Copper/".',
  );
}

/** The body is never quoted, because error pages may echo the token in an encoding that redaction would miss. */
export function statusFailure(
  reply: OutboundReply,
  endpoint: Endpoint,
  otherOrigin: URL | null,
  now: Date,
): ReadFailure {
  const { status, headers } = reply;
  const answered = `answered ${statusText(status)}`;
  const wait = status === 429 || status === 503 ? parseRetryAfter(headers['retry-after'], now) : null;
  const willWait = wait === null ? '' : ' Copper waits as long as its Retry-After asks.';

  if (otherOrigin && (status === 401 || status === 403 || (status === 404 && endpoint.token !== null))) {
    return new ReadFailure(
      'redirect',
      `The endpoint redirects to another origin, which ${answered}. Copper sends a token only to the saved origin. If you trust it, save this URL with the token: ${otherOrigin.href}`,
    );
  }
  switch (status) {
    case 401:
    case 403:
      return new ReadFailure('unauthorized', `The endpoint ${answered}. ${adviceOnToken(endpoint)}`);
    case 404:
    case 410:
      return new ReadFailure(
        'not_found',
        `The endpoint ${answered}. Check the URL's path, and that the route is deployed.`,
      );
    case 429:
      return new ReadFailure(
        'rate_limited',
        `The endpoint ${answered}.${willWait} Exempt this path from the limit, or sync less often.`,
        wait,
      );
    case 304:
      return new ReadFailure(
        'http_error',
        `The endpoint ${answered}, though Copper did not ask conditionally. Make it, or its cache, send the body.`,
      );
    default:
      return new ReadFailure(
        'http_error',
        `The endpoint ${answered}.${willWait} It must answer 200; the site's logs should say why it did not.`,
        wait,
      );
  }
}

function adviceOnToken({ authMode, authName }: Endpoint): string {
  if (authMode === 'none') return 'No token was sent. Choose an auth mode and give the token.';
  const where = {
    bearer: 'as "Authorization: Bearer"',
    header: `in the header ${authName}`,
    query: `in the parameter ${authName}`,
  };
  return `The token was sent ${where[authMode]}. Check that the site expects this token there.`;
}
