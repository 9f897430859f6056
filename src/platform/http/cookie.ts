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
): void {
  const options = {
    path,
    maxAge: Math.floor(lifetime / SECOND),
    httpOnly: true,
    secure: reply.request.isHttps,
  };
  reply.header('set-cookie', serialize(name, value, { ...options, sameSite: 'lax' }));
}
