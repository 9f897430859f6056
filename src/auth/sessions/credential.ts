import { UseInterceptors } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { KEY_MARK } from '../../platform/access/permissions.js';
import { headersFrom } from '../../platform/http/operation.js';
import type { SessionDto } from '../auth.dto.js';

const COOKIE = 'copper_session';
const COOKIE_VALUE = new RegExp(`(?:^|;)\\s*${COOKIE}=([\\w.-]+)`);

export interface Credential {
  kind: 'key' | 'token' | 'cookie';
  value: string;
}

/**
 * A header takes precedence over the cookie even if it is invalid, because its sender did not mean to act as the
 * browser's user.
 */
export function credentialOf({ headers }: FastifyRequest): Credential | null {
  const bearer = /^bearer +(\S+)/i.exec(headers.authorization ?? '')?.[1];
  if (bearer) return { kind: bearer.startsWith(KEY_MARK) ? 'key' : 'token', value: bearer };
  if (typeof headers['x-api-key'] === 'string') return { kind: 'key', value: headers['x-api-key'] };
  const cookie = COOKIE_VALUE.exec(headers.cookie ?? '')?.[1];
  return cookie ? { kind: 'cookie', value: cookie } : null;
}

export function setSessionCookie(reply: FastifyReply, value: string, expires: Date): void {
  const secure = reply.request.isHttps ? '; Secure' : '';
  reply.header(
    'set-cookie',
    `${COOKIE}=${value}; Path=${reply.server.basePath || '/'}; Expires=${expires.toUTCString()}; HttpOnly; SameSite=Lax${secure}`,
  );
}

export const SetsSessionCookie = () =>
  UseInterceptors(
    headersFrom<SessionDto>(({ token, expiresAt }, reply) => setSessionCookie(reply, token, expiresAt)),
  );

export const ClearsSessionCookie = () =>
  UseInterceptors(headersFrom((_, reply) => setSessionCookie(reply, '', new Date(0))));
