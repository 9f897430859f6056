import type { FastifyRequest } from 'fastify';

/** A browser sends cookies with any site's request, but also says truthfully where the request comes from. */
export function senderOf(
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
