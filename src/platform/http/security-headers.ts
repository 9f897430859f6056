import { IncomingMessage, type OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyRequest } from 'fastify';
import helmet from 'helmet';
import type { Settings } from '../config/settings.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Whether the browser uses HTTPS. Behind a proxy this can differ from how the request reached Copper. */
    isHttps?: boolean;
  }
}

const CONTENT_POLICY = {
  'default-src': ["'self'"],
  'img-src': ["'self'", 'data:'],
  'object-src': ["'none'"],
  'base-uri': ["'none'"],
  'form-action': ["'self'"],
  'frame-ancestors': ["'none'"],
};

/** Security headers on every reply, and CORS only for the origins that the operator names. */
export function applySecurityHeaders(app: NestFastifyApplication, settings: Settings): void {
  const headers = securityHeaders(settings);
  // Swagger UI styles its elements inline.
  const docsPolicy = `${String(headers['content-security-policy'])};style-src 'self' 'unsafe-inline'`;
  app
    .getHttpAdapter()
    .getInstance()
    .addHook('onRequest', (request, reply, done) => {
      request.isHttps = settings.isHttps || request.protocol === 'https';
      reply.headers(headers);
      if (request.url.startsWith('/api-docs')) reply.header('content-security-policy', docsPolicy);
      if (!request.routeGroup) return done();
      reply.headers(request.routeGroup.headers);
      if (request.method !== 'OPTIONS') return done();
      void reply
        .status(204)
        .headers(request.routeGroup.preflightHeaders ?? {})
        .send();
    });

  const origins = settings.env.COPPER_CORS_ORIGINS;
  if (origins.length === 0) return;
  // Credentials are not allowed, so another origin must send a token and cannot use the session cookie.
  const cors = {
    origin: origins,
    methods: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
    exposedHeaders: [
      'etag',
      'link',
      'retry-after',
      'x-request-id',
      'content-disposition',
      'idempotent-replayed',
    ],
    maxAge: 600,
  };
  app.enableCors({
    // The default hook, onRequest, would run before the one that sets `request.routeGroup`.
    hook: 'preParsing',
    delegator: ({ routeGroup }: FastifyRequest) => Promise.resolve(routeGroup ? { origin: false } : cors),
  });
}

/** Helmet's headers are the same for every response, so they are computed once. */
function securityHeaders({ isHttps }: Settings): OutgoingHttpHeaders {
  const sample = new ServerResponse(new IncomingMessage(new Socket()));
  helmet({
    contentSecurityPolicy: { useDefaults: false, directives: CONTENT_POLICY },
    strictTransportSecurity: isHttps && { includeSubDomains: false },
    xFrameOptions: { action: 'deny' },
  })(sample.req, sample, () => undefined);
  return { ...sample.getHeaders() };
}
