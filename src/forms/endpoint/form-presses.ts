import { parse } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { KIB } from '../../format/limits.js';
import { MINUTE, SECOND } from '../../platform/clock.js';
import type { Row } from '../../platform/database/database.js';
import {
  browserTraitsOf,
  canResend,
  isFromBrowser,
  resendWithCookie,
} from '../../platform/http/browser-request.js';
import { setCookie } from '../../platform/http/cookie.js';
import type { Press } from '../../platform/http/repeated-presses.js';
import { newToken } from '../../platform/ids.js';
import type { SentForm } from '../reading/read-submission.js';
import { separateControls } from '../spam/spam-checks.js';

const SENDER_COOKIE = 'copper_sender';
const COOKIE_LIFETIME = 2 * MINUTE;
/** Two people do not send this much alike, so a larger form is spared a second upload. */
const MAX_RESENT_BYTES = 64 * KIB;
/** People give the same rating one after another on a shop's tablet, or at once in one office. */
const SHARED_BROWSER_REPEAT_TIME = 2 * SECOND;
const SHARED_NETWORK_REPEAT_TIME = SECOND;

const senderCookieOf = ({ headers }: FastifyRequest) => parse(headers.cookie ?? '')[SENDER_COOKIE];

/** Throws a redirect if a plain HTML form should come again with a cookie that tells its sender from others. */
export function requireSenderCookie(reply: FastifyReply): void {
  const { request } = reply;
  const isLarge = Number(request.headers['content-length']) > MAX_RESENT_BYTES;
  if (senderCookieOf(request) || isLarge || !canResend(request)) return;
  setCookie(reply, SENDER_COOKIE, newToken(), `${reply.server.basePath}/f/`, COOKIE_LIFETIME, 'any site');
  throw resendWithCookie(reply);
}

/** `null` for a program, which may pass on the same answer from many people, and may have to send `Origin` for that. */
export function pressOf(request: FastifyRequest, form: Row.Form, { pairs, files }: SentForm): Press | null {
  // The time taken and the solved challenge differ from one press to the next.
  const { fields, controls } = separateControls(form, pairs);
  const { referer, accept = '', 'user-agent': userAgent = '' } = request.headers;
  const content = [form.id, referer, fields];
  const press = { content, files, teamId: form.teamId, ties: [form.siteId] };
  if (controls._sender) return { ...press, sender: controls._sender };
  const cookie = senderCookieOf(request);
  if (cookie) return { ...press, sender: cookie, repeatMs: SHARED_BROWSER_REPEAT_TIME };
  const isBrowser =
    isFromBrowser(request) && (userAgent.startsWith('Mozilla/') || accept.includes('text/html'));
  return isBrowser
    ? { ...press, sender: [browserTraitsOf(request), content], repeatMs: SHARED_NETWORK_REPEAT_TIME }
    : null;
}
