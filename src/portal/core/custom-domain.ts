import type { IncomingMessage } from 'node:http';
import type { FastifyRequest } from 'fastify';

/** The requests whose Host is a portal's own domain. */
export const CUSTOM_DOMAIN_REQUESTS = new WeakSet<IncomingMessage>();

export const isOnCustomDomain = ({ raw }: FastifyRequest): boolean => CUSTOM_DOMAIN_REQUESTS.has(raw);
