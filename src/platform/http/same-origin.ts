import type { FastifyRequest } from 'fastify';

/**
 * Tells a request from Copper's own pages from a cross-site one, by headers that browsers set and pages cannot forge.
 */
export function requestSource(
  { headers, host }: FastifyRequest,
  publicUrl: string | undefined,
): 'own page' | 'other site' | 'no browser' {
  const { 'sec-fetch-site': site, origin } = headers;
  if (site !== undefined) return site === 'same-origin' ? 'own page' : 'other site';
  if (origin === undefined) return 'no browser';
  const sent = URL.parse(origin);
  const isOwn = publicUrl ? sent?.origin === new URL(publicUrl).origin : sent?.host === host;
  return isOwn ? 'own page' : 'other site';
}
