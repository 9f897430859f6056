import type { FastifyReply, FastifyRequest } from 'fastify';
import { networkOf } from '../limits/rate-limit.service.js';
import { Problem } from './problem.js';

/** Marks the URL of a form that has been sent back for a cookie, so that a browser which refuses it is not sent in circles. */
export const RESENT = 'resent';

export const isFromBrowser = ({ headers }: FastifyRequest): boolean =>
  headers.origin !== undefined || headers.referer !== undefined || /text\/html/i.test(headers.accept ?? '');

/** The best there is to tell senders apart without a cookie. People who share a network and a browser look the same. */
export const browserTraitsOf = ({ ip, headers }: FastifyRequest): unknown[] => [
  networkOf(ip),
  headers['user-agent'],
  headers['accept-language'],
  headers.authorization,
  headers.cookie,
];

/** Without TLS, browsers leave out Sec-Fetch-Mode. */
const isNavigation = ({ headers }: FastifyRequest): boolean =>
  headers['sec-fetch-mode'] === 'navigate' || headers['upgrade-insecure-requests'] !== undefined;

export const canResend = (request: FastifyRequest): boolean =>
  isNavigation(request) && !Object.hasOwn(request.query as object, RESENT);

/**
 * Has the browser post the same form again, with the cookie that `reply` sets. That is what tells a second press from a
 * second person: a second press ends the first one's navigation, which then has either stored the cookie or done nothing.
 */
export function resendWithCookie(reply: FastifyReply): Problem {
  // The browser would apply Copper's policy to the form, which would then not say which page it comes from.
  reply.removeHeader('referrer-policy');
  const query = /\?(.+)/.exec(reply.request.url)?.[1];
  // Only a query, because the path that the browser sees differs on a custom domain and behind a proxy.
  return redirection(reply, 307, `?${query ? `${query}&` : ''}${RESENT}`);
}

/** A redirect to throw, for a request that has done nothing. */
export function redirection(reply: FastifyReply, status: 303 | 307, location: string): Problem {
  reply.header('location', location);
  return new Problem(status, 'redirect', 'Nothing has been done yet. Follow the Location header.');
}
