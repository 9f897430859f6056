import { parse } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { KIB } from '../../format/limits.js';
import { MINUTE } from '../../platform/clock.js';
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

const senderCookieOf = ({ headers }: FastifyRequest) => parse(headers.cookie ?? '')[SENDER_COOKIE];

/** Throws a redirect if a plain HTML form should come again with a cookie that tells its sender from others. */
export function requireSenderCookie(reply: FastifyReply): void {
  const { request } = reply;
  const isLarge = Number(request.headers['content-length']) > MAX_RESENT_BYTES;
  if (senderCookieOf(request) || isLarge || !canResend(request)) return;
  setCookie(reply, SENDER_COOKIE, newToken(), `${reply.server.basePath}/f/`, COOKIE_LIFETIME, 'any site');
  throw resendWithCookie(reply);
}

/** `null` for a program, which may pass on the same answer from many people. */
export function pressOf(request: FastifyRequest, form: Row.Form, { pairs, files }: SentForm): Press | null {
  if (!isFromBrowser(request)) return null;
  // The time taken and the solved challenge differ from one press to the next.
  const { fields, controls } = separateControls(form, pairs);
  const content = [form.id, request.headers.referer, fields];
  const sender = senderCookieOf(request) ?? controls._sender ?? [browserTraitsOf(request), content];
  return { sender, content, files, teamId: form.teamId, ties: [form.siteId] };
}
