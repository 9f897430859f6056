import { serialize } from 'cookie';
import type { FastifyReply } from 'fastify';
import { SECOND } from '../clock.js';

/** Sets a cookie that scripts cannot read. A `lifetime` of 0 ms removes it. */
export function setCookie(
  reply: FastifyReply,
  name: string,
  value: string,
  path: string,
  lifetime: number,
  takesFormsFrom: 'own site' | 'any site' = 'own site',
): void {
  // Browsers refuse SameSite=None without TLS. Without the attribute, they send a new cookie with any site's form.
  const anySite = reply.request.isHttps ? 'none' : undefined;
  const sameSite = takesFormsFrom === 'own site' ? 'lax' : anySite;
  const options = {
    path,
    maxAge: Math.floor(lifetime / SECOND),
    httpOnly: true,
    secure: reply.request.isHttps,
  };
  reply.header('set-cookie', serialize(name, value, { ...options, sameSite }));
}
